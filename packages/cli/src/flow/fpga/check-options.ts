import { type Design, type Family, isFamily } from '#ir';
import type { DesignSettings } from '../../options/design.js';
import { MAPPING_OPTIONS } from '../../options/mapping.js';
import { optionWords } from '../../options/option.js';
import { refuseOption } from '../../options/refuse.js';

/** Throws unless each option means something for a family's cells. */
export function checkFpgaOptions(family: Family, settings: DesignSettings): void {
  const { flipFlop = 'd' } = settings;
  const [misplaced] = [
    ...optionWords(MAPPING_OPTIONS, { ...settings, goal: undefined, maxDepth: undefined }),
    ...(flipFlop === 'd' || flipFlop === 'auto' ? [] : [`--flip-flop ${flipFlop}`]),
  ];
  refuseOption(misplaced, `--target ${family}`, 'an FPGA target is built from its own LUTs and D flip-flops');
}

/** The family whose flow in Yosys a target can be held against. */
export function comparedFamily(design: Design, { target = 'lut4', library }: DesignSettings): Family {
  refuseOption(design.clockless && '--compare-yosys', 'a clockless machine, which has no rtl form');
  refuseOption(design.relation && '--compare-yosys', 'a relation, which has no rtl form');
  if (isFamily(target)) return target;
  refuseOption(
    (target !== 'lut4' || library !== undefined) && '--compare-yosys',
    library === undefined ? `--target ${target}` : '--library',
    'it applies to --target lut4, ice40, ecp5, gowin and xilinx7',
  );
  return 'ice40';
}
