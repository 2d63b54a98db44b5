import { writeQasm } from '#codegen';
import { isClocked, type Logic, logicOfDesign } from '#ir';
import { functionsOf, mapToffoli, type ToffoliMapping } from '#mapping';
import { fileStem } from '../../files/write.js';
import { MAPPING_OPTIONS } from '../../options/mapping.js';
import { optionWords } from '../../options/option.js';
import { refuseOption } from '../../options/refuse.js';
import type { Context } from '../context.js';
import { type Implementation, writeSynthesis } from '../implementation.js';
import { buildRelation } from '../relations/synthesize-relation.js';

/** A reversible circuit as OpenQASM, and the same gates as the Verilog that is proved. */
export async function implementToffoli(context: Context): Promise<Implementation> {
  const { design, settings, search, header } = context;
  refuseOption(optionWords(MAPPING_OPTIONS, settings)[0], '--target toffoli, which minimizes quantum cost');
  refuseOption(isClocked(design) && '--target toffoli', 'a design with a register or a machine');
  context.progress('mapping');
  const map = (logic: Logic): ToffoliMapping & { logic: Logic } => ({ ...mapToffoli(logic, search), logic });
  const built = design.relation
    ? await buildRelation(design, design.relation, {
        forChoice: async (choice) =>
          functionsOf(choice, search)
            .map(map)
            .reduce((best, other) => (other.cost < best.cost ? other : best)),
        forFunction: async (logic) => map(logic),
        isBetter: (first, second) => first.cost < second.cost,
      })
    : { mapping: map(logicOfDesign(design)) };
  return {
    ...writeSynthesis(context, 'toffoli', { ...built, flipFlops: [] }),
    files: { [`${fileStem(design.name)}.qasm`]: writeQasm(design, built.mapping.circuit, header) },
  };
}
