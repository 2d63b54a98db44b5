import { ENCODINGS } from '#fsm';
import { FLIP_FLOP_KINDS } from '#ir';
import { choice, flag, type OptionValues, optionWords } from './option.js';

export const MACHINE_OPTIONS = {
  encoding: choice(['auto', ...ENCODINGS, 'given'], 'the state codes'),
  compare: flag('report what each encoding costs'),
  style: choice(['mealy', 'moore'], 'convert the machine, which may shift its outputs by a clock'),
  registeredOutputs: flag('put a flip-flop on each output, which delays it by a clock'),
  flipFlop: choice([...FLIP_FLOP_KINDS, 'auto'], 'the kind of flip-flop'),
  safe: flag('lead every unused state code back to the reset state, and prove it'),
};

export type MachineSettings = OptionValues<typeof MACHINE_OPTIONS>;

/** The first of some settings that asks for something, as it would be typed. One that names the default asks for nothing. */
export function firstAsked({ encoding, flipFlop, ...rest }: MachineSettings): string | undefined {
  return optionWords(MACHINE_OPTIONS, {
    ...rest,
    encoding: encoding === 'auto' ? undefined : encoding,
    flipFlop: flipFlop === 'd' ? undefined : flipFlop,
  })[0];
}
