import { type Diagnostic, locate, renderDiagnostic } from '#ir';
import { coloured } from './colour.js';
import { clearProgress } from './progress.js';

export interface OutputSettings {
  readonly json?: boolean;
  readonly quiet?: boolean;
}

/** Prints a result. */
export function print(text: string): void {
  clearProgress();
  process.stdout.write(text.endsWith('\n') ? text : `${text}\n`);
}

/** A name may hold anything, but must not steer the terminal. */
function forPeople(text: string, stream: NodeJS.WriteStream): string {
  return coloured(text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD'), stream);
}

/** Prints a result that is meant for people. */
export function printMessage(text: string): void {
  print(forPeople(text, process.stdout));
}

export function printJson(value: object): void {
  print(JSON.stringify(value, undefined, 2));
}

/** Prints something that is not the result. */
export function printAside(text: string): void {
  clearProgress();
  process.stderr.write(`${forPeople(text, process.stderr)}\n`);
}

export function printDiagnostics(diagnostics: readonly Diagnostic[], { quiet }: OutputSettings = {}): void {
  for (const diagnostic of diagnostics) {
    if (diagnostic.severity === 'error' || !quiet) printAside(renderDiagnostic(diagnostic));
  }
}

/** A diagnostic for `--json`, with places in place of whole sources. */
export function diagnosticJson({ spans, ...rest }: Diagnostic): object {
  return { ...rest, places: spans.map((span) => ({ file: span.source.name, ...locate(span) })) };
}

/** Rows as lines with aligned columns. */
export function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, at) => (widths[at] = Math.max(widths[at] ?? 0, cell.length)));
  return rows.map((row) =>
    row
      .map((cell, at) => cell.padEnd(widths[at]))
      .join('  ')
      .trimEnd(),
  );
}
