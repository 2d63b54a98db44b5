import { type Design, type Diagnostic, DiagnosticError, type Source } from '#ir';
import { readBlif } from './blif/read.js';
import { readBurstMode } from './burst-mode/read.js';
import { readAnyTable } from './data/any-table.js';
import { type DataOptions, readData } from './data/read.js';
import { type Format, formatOf, splitFileName } from './format.js';
import { readGw } from './gw/read.js';
import { readKiss2 } from './kiss2/read.js';
import { readPla } from './pla/read.js';
import type { Reading } from './reading.js';
import { isLegacyText } from './text/decode.js';
import { errorAt, quote, warningAt } from './text/messages.js';
import { startOf } from './text/words.js';

export interface ReadOptions extends DataOptions {
  /** By default, told from the source's name or content. */
  readonly format?: Format;
  /** Values that replace those of a `.gw` file's `param` lines. */
  readonly parameters?: Readonly<Record<string, bigint>>;
  /** Reads a KISS2 state table as a flow table in fundamental mode. */
  readonly async?: boolean;
  /** Says that the caller can handle a clockless design. Any other would mistake it for logic of another kind. */
  readonly allowClockless?: boolean;
}

const READERS: Record<Format, (source: Source, name: string, options: ReadOptions) => Reading> = {
  gw: (source, name, { parameters }) => readGw(source, name, new Map(Object.entries(parameters ?? {}))),
  pla: readPla,
  kiss2: readKiss2,
  csv: readAnyTable,
  data: readData,
  blif: readBlif,
  bms: readBurstMode,
};

/** An option that is passed over in silence would look as if it had worked. */
function checkOptionsApply({ name }: Source, format: Format, options: ReadOptions): void {
  const refuse = (what: string): never => {
    throw new DiagnosticError('bad-option', `${what}, and ${name} is read as ${format}`);
  };
  if (format !== 'gw' && Object.keys(options.parameters ?? {}).length > 0) refuse('only a `.gw` file has parameters');
  if (format !== 'kiss2' && options.async) refuse('`--async` is for KISS2 state tables');
  if (format === 'csv' || format === 'data') return;
  if (options.conflicts !== undefined) refuse('`--conflicts` is for tables of data');
  if (options.outputs?.length || options.missingRows !== undefined) {
    refuse('`--outputs` and `--missing-rows` are for CSV tables');
  }
}

function codePageWarnings(source: Source, { inputs, outputs }: Design): Diagnostic[] {
  if (!isLegacyText(source)) return [];
  const names = [...inputs, ...outputs].flatMap(({ name, valueNames = [] }) => [name, ...valueNames]);
  const name = names.find((each) => /\P{ASCII}/u.test(each));
  if (!name) return [];
  const start = Math.max(0, source.text.indexOf(name));
  const message = `the file is not Unicode, so the name ${quote(name)} is read as Windows-1252`;
  return [warningAt({ source, start, end: start + name.length }, 'code-page', message, 'save the file as UTF-8')];
}

/** The design as the options have it read, unless it is clockless and the caller cannot handle that. */
function admitClockless(read: Design, source: Source, options: ReadOptions): Design {
  const design: Design = options.async ? { ...read, clockless: { mode: 'fundamental', span: startOf(source) } } : read;
  if (!design.clockless || options.allowClockless) return design;
  const help = '`build`, `verify`, `sim` and `hazards` do';
  throw errorAt(design.clockless.span, 'clockless-design', 'this command does not handle clockless designs', help);
}

/** Reads a specification in any format. Throws a `DiagnosticError` at the first thing that is wrong with it. */
export function readDesign(source: Source, options: ReadOptions = {}): Reading {
  const format = options.format ?? formatOf(source);
  checkOptionsApply(source, format, options);
  const { design, warnings, data } = READERS[format](source, splitFileName(source.name).stem, options);
  const place = ({ spans }: Diagnostic): number => spans[0]?.start ?? 0;
  const all = [...codePageWarnings(source, design), ...warnings];
  all.sort((first, second) => place(first) - place(second));
  return { design: admitClockless(design, source, options), data, warnings: all };
}
