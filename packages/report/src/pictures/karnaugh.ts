import { grayCodes, indices, intersectPatterns, type Pattern } from '#ir';
import type { KarnaughMap } from '../content.js';
import { element, geometry, type Markup } from '../markup/markup.js';
import { shortened } from '../markup/words.js';
import { LINE_HEIGHT, moved, type Picture, text, textWidth } from './picture.js';
import { hueClass } from './style.js';

const CELL = 38;
const NAME_LENGTH = 16;
/** How far a loop that goes on at the opposite edge sticks out, before it is cut off. */
const OVERHANG = 5;

/** The stretches of an axis that lie in a cube, in cells. One that wraps around reaches a cell beyond the edge. */
function stretches(codes: readonly string[], cube: Pattern): [start: number, end: number][] {
  const inside = codes.map((code) => intersectPatterns(code, cube) !== undefined);
  const runs = indices(codes.length)
    .filter((at) => inside[at] && !inside[at - 1])
    .map((start): [number, number] => [start, [...inside, false].indexOf(false, start)]);
  if (runs.length > 1 && inside[0] && inside.at(-1)) {
    runs[0][0]--;
    runs[runs.length - 1][1]++;
  }
  return runs;
}

function loopsOf(cube: Pattern, index: number, rows: readonly string[], columns: readonly string[]): Markup {
  // Loops are inset by different amounts so that their edges do not hide each other.
  const inset = 2.5 + 2.2 * (index % 4);
  const split = rows[0].length;
  const loops = stretches(rows, cube.slice(0, split)).flatMap(([top, bottom]) =>
    stretches(columns, cube.slice(split)).map(([left, right]) =>
      element('rect', {
        x: left * CELL + inset,
        y: top * CELL + inset,
        width: (right - left) * CELL - 2 * inset,
        height: (bottom - top) * CELL - 2 * inset,
        rx: 9,
      }),
    ),
  );
  return element('g', { class: `loop ${hueClass(index)}` }, loops);
}

/** Karnaugh, "The map method for synthesis of combinational logic circuits", 1953. */
export function drawKarnaughMap({ output, variables, values, cubes }: KarnaughMap): Picture {
  const split = variables.length >> 1;
  const [rows, columns] = [grayCodes(split), grayCodes(variables.length - split)];
  const names = variables.map((name) => shortened(name, NAME_LENGTH));
  const [rowNames, columnNames] = [names.slice(0, split).join(' '), names.slice(split).join(' ')];
  const [width, height] = [columns.length * CELL, rows.length * CELL];
  const left = Math.max(LINE_HEIGHT + textWidth(rows[0]) + 16, (textWidth(columnNames) - width) / 2);
  const top = Math.max(2 * LINE_HEIGHT + 10, (textWidth(rowNames) - height) / 2);
  const middle = (at: number): number => (at + 0.5) * CELL;

  const cells = rows.flatMap((row, down) =>
    columns.map((column, across) => {
      const value = values[parseInt(row + column, 2)];
      return [
        element('rect', { class: 'grid', x: across * CELL, y: down * CELL, width: CELL, height: CELL }),
        text(middle(across), middle(down), value === '-' ? '–' : value, value === '1' ? 'strong' : 'muted'),
      ];
    }),
  );
  const window = { x: -OVERHANG, y: -OVERHANG, width: width + 2 * OVERHANG, height: height + 2 * OVERHANG };
  const viewBox = geometry`${window.x} ${window.y} ${window.width} ${window.height}`;
  const body = moved(
    left,
    top,
    text(width / 2, -LINE_HEIGHT - 15, columnNames, 'accent'),
    element('g', { transform: 'rotate(-90)' }, text(-height / 2, -textWidth(rows[0]) - 20, rowNames, 'accent')),
    columns.map((code, at) => text(middle(at), -13, code, 'muted')),
    rows.map((code, at) => text(-9, middle(at), code, 'muted', 'end')),
    cells,
    element(
      'svg',
      { ...window, viewBox },
      cubes.map((cube, index) => loopsOf(cube, index, rows, columns)),
    ),
  );
  const beyond = (words: string, side: number): number => side + Math.max(8, (textWidth(words) - side) / 2);
  return {
    title: `Karnaugh map of ${output}`,
    width: left + beyond(columnNames, width),
    height: top + beyond(rowNames, height),
    body,
  };
}
