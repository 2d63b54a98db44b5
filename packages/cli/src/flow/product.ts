import { renderReport, type ReportContent } from '#report';
import { fileStem } from '../files/write.js';
import type { Checks } from './check.js';
import type { Implementation } from './implementation.js';
import type { Report } from './report.js';

export interface Results {
  readonly implementation: Implementation;
  readonly checks: Checks;
  readonly report: Report;
}

/** What the flow makes of a design of any kind. */
export interface Product extends Results {
  /** The Verilog of the test bench. */
  readonly bench: string;
  readonly page: ReportContent;
}

/** The text of each file of a build, by name. */
export async function filesOf(
  { implementation, report, bench, page }: Product,
  withPictures: boolean,
): Promise<Record<string, string>> {
  const stem = fileStem(report.name);
  const { html, pictures } = await renderReport(page);
  const drawn = Object.entries(withPictures ? pictures() : {}).map(([name, svg]) => [`report.${name}.svg`, svg]);
  return {
    [`${stem}.v`]: implementation.verilog,
    ...(implementation.fpga && { [`${stem}_cells.v`]: implementation.fpga.cellModels }),
    [`${stem}.blif`]: implementation.blif,
    ...implementation.files,
    [`${stem}_tb.v`]: bench,
    'report.json': `${JSON.stringify(report, undefined, 2)}\n`,
    'report.html': html,
    ...Object.fromEntries(drawn),
  };
}
