import { setMaxListeners } from 'node:events';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs work that must clean up after itself. The first Ctrl-C aborts it, and a second ends the process outright. */
export async function interruptible<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  // Each file that is read adds a listener.
  setMaxListeners(0, controller.signal);
  const release = (): void => SIGNALS.forEach((name) => process.off(name, abort));
  const abort = (): void => {
    // The clean-up for Icarus also hears the signal, and ends the process if it finds itself the only listener.
    setImmediate(release);
    controller.abort();
  };
  SIGNALS.forEach((name) => process.on(name, abort));
  try {
    return await work(controller.signal);
  } finally {
    release();
  }
}
