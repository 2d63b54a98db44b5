import { WriteStream } from 'node:tty';
import { afterEach, expect, test, vi } from 'vitest';
import { coloured } from '../../src/terminal/colour.js';
import { withProgress } from '../../src/terminal/progress.js';
import { workspace } from '../support/workspace.js';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
});

test('only a terminal gets colour, and NO_COLOR turns it off', () => {
  const stream = (isTTY: boolean) => Object.create(WriteStream.prototype, { isTTY: { value: isTTY } });
  for (const name of ['NO_COLOR', 'FORCE_COLOR', 'CI']) vi.stubEnv(name, undefined);
  vi.stubEnv('TERM', 'xterm');
  expect(coloured('gate: proved', stream(true))).toContain('\x1b[32m');
  expect(coloured('gate: proved', stream(false))).toBe('gate: proved');
  vi.stubEnv('NO_COLOR', '1');
  expect(coloured('gate: proved', stream(true))).toBe('gate: proved');
});

test.each([
  [true, 500, []],
  [true, 800, ['\r\x1b[Kgate.gw: mapping (0 s)', '\r\x1b[K']],
  [false, 800, []],
])('with a terminal %s, work of %i ms shows the progress %j', async (isTTY, milliseconds, expected) => {
  const written: string[] = [];
  const stderr = { isTTY, columns: 80, write: (text: string) => written.push(text) };
  vi.stubGlobal('process', { ...process, env: {}, stderr });
  vi.useFakeTimers();
  await withProgress('gate.gw', async (onProgress) => {
    onProgress('mapping');
    vi.advanceTimersByTime(milliseconds);
  });
  expect(written).toEqual(expected);
});

test('a name cannot steer the terminal', async () => {
  const { command } = workspace({ 'a.gw': 'design "a\x1b[2J"\ninput x\noutput y = x' });
  expect((await command('build a.gw --no-verify')).stdout).toMatch(/^a\uFFFD\[2J: not verified/);
});
