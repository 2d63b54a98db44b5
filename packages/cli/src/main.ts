import { setFlagsFromString } from 'node:v8';
import { EXIT } from './exit-status.js';
import { fileError } from './files/file-error.js';
import { run } from './program.js';
import { failureOf } from './terminal/failure.js';
import { printDiagnostics } from './terminal/output.js';

function die(error: unknown): never {
  const { diagnostic, status } = failureOf(error);
  printDiagnostics([diagnostic]);
  process.exit(status);
}

// Yosys is a large WebAssembly program that runs briefly. By default V8 spends longer on validating and optimizing all of
// it than on running the little that is needed.
setFlagsFromString('--wasm-tiering-budget=50000000');
setFlagsFromString('--wasm-lazy-validation');
// Each thread compiles the search for itself. With less inlining that is done sooner, and the code is as fast.
setFlagsFromString('--max-inlined-bytecode-size=100');

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on(
  'error',
  (error: NodeJS.ErrnoException) => error.code === 'EPIPE' || die(fileError('write', 'standard output', error)),
);
process.stderr.on('error', () => undefined);
process.on('uncaughtException', die);

// Stands if the command's work is lost without an error, so that this can never pass for success.
process.exitCode = EXIT.broken;
process.exitCode = await run(process.argv.slice(2));
