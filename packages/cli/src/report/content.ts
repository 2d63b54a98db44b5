import type { ReportContent } from '#report';
import type { Context } from '../flow/context.js';
import type { Results } from '../flow/product.js';
import { headlineOf, stagesOf } from './figures.js';
import { karnaughMapsOf } from './karnaugh.js';
import { schematicOf } from './schematic.js';
import { stateDiagramOf } from './states.js';
import { verdictOf } from './verdict.js';
import { counterexampleOf, testsOf } from './waveforms.js';

/** What `report.html` shows of a design that is not clockless. */
export function contentOf(context: Context, { implementation, checks, report }: Results): ReportContent {
  const { design, header } = context;
  const { synthesis, statistics, verilog } = implementation;
  const { machine, proof } = report;
  return {
    name: design.name,
    origin: header,
    verdict: verdictOf(context, report),
    counterexample: counterexampleOf(design, proof),
    headline: headlineOf(report),
    stages: stagesOf(report, synthesis),
    karnaugh: karnaughMapsOf(design, implementation),
    machine: machine && stateDiagramOf(design, machine),
    schematic: statistics && schematicOf(design, implementation),
    tests: checks.simulation && testsOf(design, checks.simulation),
    verilog,
    // What is taken out here has a section of its own.
    figures: {
      ...report,
      proof: proof && { ...proof, trace: undefined },
      assumptions: undefined,
      requirements: undefined,
      approximation: report.approximation && { ...report.approximation, changes: undefined, cut: undefined },
      machine: machine && { ...machine, states: undefined },
    },
  };
}
