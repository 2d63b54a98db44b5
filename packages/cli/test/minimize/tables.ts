import { binaryDigits, indices } from '#ir';
import { workspace } from '../support/workspace.js';

export const bits = (value: number, width: number) => binaryDigits(BigInt(value), width);
export const file = (name: string, text: string) => workspace({ [name]: text }).path(name);
export const table = (inputs: number, rowAt: (row: number) => string) =>
  file(
    'table.pla',
    [
      `.i ${inputs}`,
      `.o ${rowAt(0).length}`,
      ...indices(2 ** inputs).map((row) => `${bits(row, inputs)} ${rowAt(row)}`),
    ].join('\n'),
  );

const DIGITS = [0x7e, 0x30, 0x6d, 0x79, 0x33, 0x5b, 0x5f, 0x70, 0x7f, 0x7b];
export const segments = () => table(4, (row) => (row < 10 ? bits(DIGITS[row], 7) : '-------'));
