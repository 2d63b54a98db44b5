import { grayCodes } from '#ir';
import type { Step, Worksheet } from './worksheet.js';

export const MAX_MAP_INPUTS = 6;

/** Maps of up to four inputs: one, or with five or six inputs one for each value of the first ones. */
export function karnaughMaps({ inputNames }: Worksheet, title: string, cellAt: (row: number) => string): Step[] {
  const outer = Math.max(0, inputNames.length - 4);
  const down = (inputNames.length - outer) >> 1;
  const across = grayCodes(inputNames.length - outer - down);
  const corner = `${inputNames.slice(outer, outer + down).join(' ')} \\ ${inputNames.slice(outer + down).join(' ')}`;
  return grayCodes(outer).map((page) => ({
    title: [title, ...[...page].map((value, input) => `${inputNames[input]} = ${value}`)].join(', '),
    rows: [
      [corner.trim(), ...across],
      ...grayCodes(down).map((line) => [
        line,
        ...across.map((column) => cellAt(parseInt(`0${page}${line}${column}`, 2))),
      ]),
    ],
  }));
}
