import { type Diagnostic, DiagnosticError, type Source } from '#ir';
import { readCsv } from '../csv/read.js';
import { recordsOf } from '../csv/records.js';
import type { Reading } from '../reading.js';
import { quote } from '../text/messages.js';
import { holdsBits } from './columns.js';
import { type DataOptions, firstFullLine, readData } from './read.js';

/** Whether a table has a `*`, or a column that mostly holds what no truth table does. One odd cell is a slip. */
function looksLikeData(source: Source): boolean {
  const { records } = recordsOf(source);
  const rows = records.slice(firstFullLine(source, records) + 1);
  const isWord = (text: string): boolean =>
    !holdsBits([text]) && !/^(\|*|=>|->|d|[=']\S*|\d[\da-f]*|-\d+)$/i.test(text);
  return (
    rows.some((record) => record.some(({ text }) => text === '*')) ||
    rows[0].some((_, column) => {
      const texts = rows.map((record) => record[column]?.text ?? '');
      // A column of letters up to F may be hexadecimal.
      return (
        2 * texts.filter(isWord).length > Math.max(2, texts.length) && !texts.every((text) => /^[\da-fx]*$/i.test(text))
      );
    })
  );
}

/** The errors of a truth table that are no errors, or can be settled, in a table of data. */
const DATA_ADVICE = new Map([
  ['missing-rows', 'if the rows are examples, read them with `--from data`'],
  [
    'contradictory-rows',
    'if the rows are examples, `--from data` lists all that disagree, and `--conflicts` settles them',
  ],
]);

function isData(source: Source): boolean {
  try {
    return looksLikeData(source);
  } catch (error) {
    if (error instanceof DiagnosticError) return false;
    throw error;
  }
}

/** A truth table with a column of remarks is data too, and its missing rows are then free rather than an error. */
function withFallbackNote(reading: Reading): Reading {
  const ports = [...reading.design.inputs, ...reading.design.outputs];
  const named = ports.filter(({ valueNames }) => valueNames);
  if (named.length === 0 || 2 * named.length >= ports.length) return reading;
  const note: Diagnostic = {
    severity: 'note',
    code: 'read-as-data',
    message: `${quote(named[0].name)} holds no bits, so this is read as a table of data, not as a truth table`,
    spans: [],
    help: 'remove the column if it holds remarks, or confirm with `--from data`',
  };
  return { ...reading, warnings: [...reading.warnings, note] };
}

/** Reads a sheet as a truth table or, if it cannot be one and plainly holds data, as that. */
export function readAnyTable(source: Source, name: string, options: DataOptions): Reading {
  if (options.conflicts !== undefined) return readData(source, name, options);
  try {
    return readCsv(source, name, options);
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    if (isData(source)) return withFallbackNote(readData(source, name, options));
    const { code, message, spans, witness, help } = error.diagnostic;
    const advice = DATA_ADVICE.get(code);
    throw advice
      ? new DiagnosticError(code, message, { spans, witness, help: help ? `${help}; ${advice}` : advice })
      : error;
  }
}
