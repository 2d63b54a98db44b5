import { isFamily } from '#ir';
import { MAPPING_OPTIONS, mapOptions } from '../options/mapping.js';
import { optionWords } from '../options/option.js';
import { refuseOption } from '../options/refuse.js';
import { implementHazardFree } from './clockless/hazard-free.js';
import type { Context } from './context.js';
import { implementFpga } from './fpga/implement-fpga.js';
import { type Implementation, writeSynthesis } from './implementation.js';
import { checkMachineOptions } from './machine/check-options.js';
import { implementRedundant } from './redundancy/implement-redundant.js';
import { implementRtl } from './rtl.js';
import { checkStructureOptions } from './structures/check-options.js';
import { synthesize } from './synthesize.js';
import { implementToffoli } from './toffoli/implement-toffoli.js';

/** Takes a design to Verilog, by the route that its target calls for. */
export async function implement(context: Context): Promise<Implementation> {
  const { settings } = context;
  const hazardFree = implementHazardFree(context);
  if (hazardFree) return hazardFree;
  checkMachineOptions(context);
  checkStructureOptions(context);
  if (settings.redundancy) return implementRedundant(context, settings.redundancy, implement);
  if (settings.target === 'toffoli') return implementToffoli(context);
  if (isFamily(settings.target)) return implementFpga(context, settings.target);
  if (settings.target !== 'rtl') {
    const options = await mapOptions(settings.target, settings, context.warn);
    return writeSynthesis(
      context,
      options.library ? 'library' : (options.target ?? 'lut4'),
      await synthesize(context, options),
    );
  }
  refuseOption(optionWords(MAPPING_OPTIONS, settings)[0], '--target rtl, which has no cells');
  return implementRtl(context);
}
