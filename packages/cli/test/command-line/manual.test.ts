import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, workspace } from '../support/workspace.js';

const read = (path: string) => readFileSync(join(ROOT, path), 'utf8');
const filesIn = (folder: string) => readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`);
const pages = ['README.md', ...filesIn('docs').filter((path) => path.endsWith('.md'))];

/** Each file by its path and by its name. Of the modules named `reference.v`, the manual means the counter's. */
function samples() {
  const paths = [...filesIn('examples'), 'examples/counter', 'docs/samples']
    .flatMap(filesIn)
    .filter((path) => /\.\w+$/.test(path));
  return Object.fromEntries(paths.flatMap((path) => [path, basename(path)].map((name) => [name, read(path)])));
}

/** The `gatewright` commands of a page, each with the output that is shown below a `$`. */
function commandsOf(page: string) {
  return [...read(page).matchAll(/^```\w*\n([^]*?)^```/gm)].flatMap(([, block]) =>
    [...block.matchAll(/^(\$ )?(?:npm ci && )?(?:npx )?gatewright (.*?)(?: +# .*)?\n/gm)].map(
      ([line, prompt, rest]) => ({
        words: [...rest.matchAll(/"(.*?)"|\S+/g)].map(([word, quoted]) => quoted ?? word),
        shown: prompt && block.slice(line.length).trimEnd(),
      }),
    ),
  );
}

test.each(pages.filter((page) => commandsOf(page).length > 0))('the commands of %s work as written', async (page) => {
  const { command } = workspace(samples());
  // Placing and routing need an optional package.
  for (const { words, shown } of commandsOf(page).filter(({ words: [name] }) => name !== 'bitstream')) {
    const { exitCode, stdout, stderr } = await command(words);
    expect({ words, exitCode }, stderr).toEqual({ words, exitCode: Number(/logic hazard in/.test(shown ?? '')) });
    if (shown?.startsWith('...')) expect(stdout).toContain(shown.slice(3));
    else if (shown) expect(stdout).toBe(shown);
  }
});
