import { chartOf } from '#ir';
import { firstAsked } from '../../options/machine.js';
import { MAPPING_OPTIONS } from '../../options/mapping.js';
import { optionWords } from '../../options/option.js';
import { refuseOption } from '../../options/refuse.js';
import type { Context } from '../context.js';

/** Throws unless the structure fits the design, and each other option fits the structure. */
export function checkStructureOptions({ design, settings }: Context): void {
  const { structure = 'flat', outputDecoder, encoding, compare, flipFlop, style, maxDepth, tree, dualRail } = settings;
  const asked = `--structure ${structure}`;
  refuseOption(
    outputDecoder && structure !== 'phase-register' && '--output-decoder',
    asked,
    'add --structure phase-register',
  );
  if (structure === 'flat') return;
  refuseOption(!chartOf(design) && asked, 'a design without a machine or a sequence');
  refuseOption(settings.target === 'rtl' && asked, '--target rtl, which keeps the design as written');
  refuseOption(firstAsked({ encoding, compare, flipFlop }), `${asked}, which has its own state codes and flip-flops`);
  refuseOption(
    optionWords(MAPPING_OPTIONS, { maxDepth, tree, dualRail })[0],
    `${asked}, whose parts are mapped one by one`,
  );
  if (structure !== 'phase-register') return;
  refuseOption(style === 'moore' && '--style moore', `${asked}, whose outputs come from flip-flops already`);
  refuseOption(outputDecoder && settings.registeredOutputs && '--output-decoder', '--registered-outputs');
}
