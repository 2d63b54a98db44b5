import { writeBlif, writeVotedModule } from '#codegen';
import { type Design, designOf, DiagnosticError, expression, indices, NameScope, totalWidth, wholeSignal } from '#ir';
import { refuseOption } from '../../options/refuse.js';
import type { Context } from '../context.js';
import { withVoters } from '../fpga/cells.js';
import { circuitOf, type Implementation } from '../implementation.js';
import { replicate } from './replicate.js';

/** How a design is replicated, as the report gives it. */
export interface Redundancy {
  readonly copies: number;
  /** How many copies may be faulty at once. */
  readonly maskedFaults: number;
  /** The name of the Verilog module of one copy. */
  readonly copyModule: string;
  /** The cells of one copy and of all voters. Absent for `rtl`. */
  readonly copyCells?: number;
  readonly voterCells?: number;
}

/** Leaves room for an ending within the longest name of a module. */
const LONGEST_STEM = 180;

function voterDesign(name: string, copies: number): Design {
  const votes = { name: 'votes', width: copies, lowIndex: 0 };
  const majority = { name: 'majority', width: 1 };
  const ones = indices(copies)
    .map((low) => expression.read({ signal: votes, low, width: 1 }))
    .reduce((sum, vote) => expression.binary('+', sum, vote));
  const value = expression.binary('>', ones, expression.constant(BigInt(copies >> 1)));
  const blocks = [{ kind: 'equation' as const, target: wholeSignal(majority), value }];
  return designOf({ name, inputs: [votes], outputs: [majority], blocks });
}

function checkApplies({ settings }: Context): void {
  refuseOption(settings.target === 'toffoli' && '--redundancy', '--target toffoli, which has no lines for copies');
  refuseOption(
    settings.registeredOutputs && '--redundancy',
    '--registered-outputs, as the outputs would come from the voter and not from flip-flops',
  );
}

/** Builds a design once by `implement`, and puts copies of it behind a voter that is made of the same cells. */
export async function implementRedundant(
  context: Context,
  copies: number,
  implement: (context: Context) => Promise<Implementation>,
): Promise<Implementation> {
  checkApplies(context);
  const { design, settings, reset, header } = context;
  const { target, library, goal, maxDepth, fanIn, cells, selectBits, tree } = settings;
  const stem = NameScope.spell(design.name).slice(0, LONGEST_STEM);
  const [copyModule, voterModule] = [`${stem}_copy`, `${stem}_voter`];

  const voter = await implement({
    ...context,
    design: voterDesign(voterModule, copies),
    data: undefined,
    settings: { target, library, goal: maxDepth === undefined ? goal : 'depth', fanIn, cells, selectBits, tree },
    header: ['The majority of the copies, for one bit.'],
    warn: () => undefined,
  });
  const levels = voter.statistics?.depth ?? 0;
  const tooDeep = (): DiagnosticError =>
    new DiagnosticError('depth-not-met', `found no circuit of depth ${maxDepth}, of which the voter takes ${levels}`, {
      help: 'allow more depth, or try wider cells or more effort',
    });
  if (levels > (maxDepth ?? Infinity)) throw tooDeep();
  const copy = await implement({
    ...context,
    design: { ...design, name: copyModule },
    settings: { ...settings, redundancy: undefined, maxDepth: maxDepth && maxDepth - levels },
    header: ['One copy.'],
  }).catch((error: unknown) => {
    throw error instanceof DiagnosticError && error.diagnostic.code === 'depth-not-met' ? tooDeep() : error;
  });

  const outputs = totalWidth(design.outputs);
  const synthesis = replicate(copy.synthesis, voter.synthesis, copies, outputs);
  const verilog = writeVotedModule(design, {
    reset,
    header,
    copies,
    copy: { name: copyModule, text: copy.verilog },
    voter: { name: voterModule, text: voter.verilog },
  });
  return {
    ...copy,
    statistics: copy.statistics && synthesis.mapping.statistics,
    synthesis,
    verilog,
    blif: writeBlif(design, circuitOf(synthesis)),
    fpga: copy.fpga && voter.fpga && withVoters(copy.fpga, copies, voter.fpga, outputs),
    redundancy: {
      copies,
      maskedFaults: copies >> 1,
      copyModule,
      copyCells: copy.statistics?.cells,
      voterCells: voter.statistics && outputs * voter.statistics.cells,
    },
  };
}
