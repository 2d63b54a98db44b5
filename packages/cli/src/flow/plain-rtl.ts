import { writeRtl } from '#codegen';
import { binaryCodes } from '#fsm';
import { chartOf, type Design, type Reset } from '#ir';

/** A design as behavioural Verilog with binary state codes, for a tool to read. */
export function plainRtl(design: Design, reset: Reset): string {
  const codes = binaryCodes(Math.max(2, chartOf(design)?.states.length ?? 0));
  return writeRtl(design, { reset, header: [], codes }).text;
}
