import { expect, test } from 'vitest';
import { type Design, DiagnosticError, renderDiagnostic, type Signal, totalWidth } from '#ir';
import { type Case, casesOf, filesIn, read } from './support/cases.js';
import { truthTable } from './support/interpreter.js';

function summary(design: Design): string {
  const ports = (signals: readonly Signal[]) =>
    signals.map(({ name, width, lowIndex: low }) => (low === undefined ? name : `${name}[${low + width - 1}:${low}]`));
  const table = totalWidth(design.inputs) <= 4 && !design.clockless ? ` = ${truthTable(design)}` : '';
  return `${design.name}: ${ports(design.inputs).join(' ')} -> ${ports(design.outputs).join(' ')}${table}`;
}

function outcome({ name, text, options }: Case): string {
  try {
    const { design, warnings } = read(name, text, options);
    return [...warnings.map(renderDiagnostic), summary(design)].join('\n');
  } catch (error) {
    if (error instanceof DiagnosticError) return renderDiagnostic(error.diagnostic);
    throw error;
  }
}

// Each file is its own snapshot: after a deliberate change of wording, `vitest -u` rewrites the outcomes.
test.each(filesIn('cases'))('$name', async ({ path, text }) => {
  const cases = casesOf(text);
  expect(cases.length).toBeGreaterThan(0);
  await expect(
    cases.map((item) => `${item.heading}\n${item.text}---\n${outcome(item)}\n`).join('\n'),
  ).toMatchFileSnapshot(path);
});
