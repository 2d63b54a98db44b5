import { describe, expect, test } from 'vitest';
import { decodeSource, readDesign } from '#formats';
import { filesIn, read } from './support/cases.js';
import { describeDesign } from './support/describe.js';

const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const SAVINGS: Record<string, (text: string) => Buffer> = {
  'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => utf16(`\ufeff${text}`),
  'UTF-16, big-endian': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 without a mark': utf16,
  'UTF-16, big-endian without a mark': (text) => utf16(text).swap16(),
  'Windows-1252 with en dashes': (text) => Buffer.from(text.replace(/-/g, '\x96'), 'latin1'),
  'DOS line ends and end mark': (text) => Buffer.from(`${text.replace(/\n/g, '\r\n')}\x1a`),
  'old Mac line ends': (text) => Buffer.from(text.replace(/\n/g, '\r')),
  'a fenced block': (text) => Buffer.from(`\`\`\`text\n${text}\`\`\`\n`),
  'no last line end': (text) => Buffer.from(text.trimEnd()),
  'trailing spaces': (text) => Buffer.from(text.replace(/\n/g, '  \n')),
  tabs: (text) => Buffer.from(text.replace(/^( +)/gm, (spaces) => '\t'.repeat(spaces.length / 2))),
  typography: (text) =>
    Buffer.from(text.replace(/ /g, '\u00a0').replace(/-/g, '\u2212').replace(/'/g, '\u2032').replace(/"/g, '\u201d')),
};

const ANY_KIND = { allowClockless: true };

describe.each(filesIn('samples'))('$name', ({ name, text }) => {
  const clean = describeDesign(read(name, text, ANY_KIND).design);

  test.each(Object.keys(SAVINGS))('saved as %s', (saving) => {
    const { design, warnings } = readDesign(decodeSource(name, SAVINGS[saving](text)), ANY_KIND);
    expect([describeDesign(design), warnings]).toEqual([clean, []]);
  });

  test('is known by an ending in capitals, and by its content', () => {
    const [stem, ending] = name.split('.');
    for (const path of [`C:\\my.files\\${stem}.${ending.toUpperCase()}`, `${stem}.txt`, `a.b/${stem}`]) {
      expect(describeDesign(read(path, text, ANY_KIND).design)).toBe(clean);
    }
  });
});

test('a name in a legacy code page gets a warning', () => {
  const { design, warnings } = readDesign(decodeSource('a.gw', Buffer.from('output größe = 1', 'latin1')));
  expect([design.outputs[0].name, warnings.map(({ code }) => code)]).toEqual(['größe', ['code-page']]);
});

test('so does a word in a table of data', () => {
  const { warnings } = readDesign(decodeSource('a.data', Buffer.from('size,,buy\ngroß,,no\nklein,,yes', 'latin1')));
  expect(warnings.map(({ code }) => code)).toEqual(['code-page']);
});

test('a workbook and an oversized file are refused', () => {
  expect(() => decodeSource('a.xlsx', Buffer.from('PK\x03\x04\x14\0\x06\0'))).toThrow('a.xlsx is not a text file');
  expect(() => decodeSource('a.pla', new Uint8Array(2 ** 26 + 1))).toThrow('the limit is 67108864 bytes');
});
