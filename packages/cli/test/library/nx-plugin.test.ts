import { join } from 'node:path';
import { expect, test } from 'vitest';
import { example, ROOT, workspace } from '../support/workspace.js';

async function projectsOf(files: Record<string, string | Uint8Array>) {
  const { createNodes } = await import(join(ROOT, 'dist/cli/nx/plugin.js'));
  const results = createNodes[1](
    Object.keys(files),
    { testTargetName: 'simulate' },
    { workspaceRoot: workspace(files).folder },
  );
  return Object.assign({}, ...results.map((result: [string, { projects: object }]) => result[1].projects));
}

const commands = (target: { options: { commands: string[] } }) =>
  target.options.commands.map((line) => line.replace(/^.*gatewright.js"? /, ''));

test('each folder with a specification becomes a project', async () => {
  const projects = await projectsOf({
    'a/counter/my counter.gw': Buffer.from(`\uFEFF${example('counter/counter.gw')}`, 'utf16le'),
    'a/counter/reference.v': '',
    'b/counter/rom.pla': '',
    'data/sales.csv': '',
  });
  expect(Object.values(projects)).toMatchObject([{ name: 'a-counter' }, { name: 'b-counter' }]);
  const { build, verify, simulate } = projects['a/counter'].targets;
  expect([build, verify, simulate].flatMap(commands)).toEqual([
    'build "my counter.gw" --jobs 1',
    'verify "my counter.gw" reference.v',
    'sim "my counter.gw" reference.v -o waves/reference.v.vcd',
  ]);
  expect(Object.keys(projects['b/counter'].targets)).toEqual(['build', 'verify']);
});

test('a file name that a shell would expand is refused', async () => {
  await expect(projectsOf({ 'a/$(date).pla': '' })).rejects.toThrow('rename it');
});
