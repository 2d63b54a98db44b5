import { chartOf, isClocked } from '#ir';
import { firstAsked } from '../../options/machine.js';
import { refuseOption } from '../../options/refuse.js';
import type { Context } from '../context.js';

/** Throws unless each option for clocked designs means something for this design and target. */
export function checkMachineOptions({ design, settings }: Context): void {
  const { encoding, compare, style, registeredOutputs, flipFlop } = settings;
  const chart = chartOf(design);
  refuseOption(!isClocked(design) && firstAsked(settings), 'a design without a machine or a register');
  refuseOption(!chart && firstAsked({ encoding, compare, style }), 'a design without a machine');
  refuseOption(
    settings.target === 'rtl' && firstAsked({ compare, style, registeredOutputs, flipFlop }),
    '--target rtl, which keeps the design as written',
    'choose a target with cells, such as lut4',
  );
  refuseOption(
    encoding === 'given' && chart?.states[0].code === undefined && '--encoding given',
    'a machine whose states have no codes',
    'write `state NAME code 0b01`, or `.code NAME 01` in KISS2',
  );
}
