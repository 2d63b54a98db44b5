import { dirname, resolve } from 'node:path';
import { didYouMean } from '#formats';
import { type Design, DiagnosticError, FAMILIES, isFamily } from '#ir';
import { TARGETS } from '#mapping';
import { CLOCKLESS_OPTIONS } from './clockless.js';
import { RESET_OPTIONS, SEARCH_OPTIONS } from './common.js';
import { MACHINE_OPTIONS } from './machine.js';
import { MAPPING_OPTIONS } from './mapping.js';
import { choice, optionName, type OptionTable, type OptionValues, parseOption } from './option.js';
import { REDUNDANCY_OPTIONS } from './redundancy.js';
import { STRUCTURE_OPTIONS } from './structure.js';

/** The options that shape a circuit. They may also stand in the specification. */
export const DESIGN_OPTIONS = {
  target: choice([...TARGETS, ...FAMILIES, 'rtl', 'toffoli'], 'the cells to build from'),
  ...SEARCH_OPTIONS,
  ...MAPPING_OPTIONS,
  ...MACHINE_OPTIONS,
  ...STRUCTURE_OPTIONS,
  ...RESET_OPTIONS,
  ...REDUNDANCY_OPTIONS,
  ...CLOCKLESS_OPTIONS,
};

export type DesignSettings = OptionValues<typeof DESIGN_OPTIONS>;

/** The specification's own options, under those that were given. */
export function settingsOf(design: Design, given: DesignSettings): DesignSettings {
  const table: OptionTable = DESIGN_OPTIONS;
  const keys = new Map(Object.keys(table).map((key) => [optionName(key), key]));
  const written = design.options.map(({ name, value, span }) => {
    const key = keys.get(name);
    if (key === undefined) {
      throw new DiagnosticError('unknown-option', `\`${name}\` is not an option that a specification can set`, {
        spans: [span],
        help: didYouMean(name, [...keys.keys()]) ?? `the options are ${[...keys.keys()].join(', ')}`,
      });
    }
    const option = table[key];
    const text = value ?? (option.placeholder ? '' : 'true');
    return [
      key,
      parseOption(key, option, option.isPath && text ? resolve(dirname(span.source.name), text) : text, span),
    ];
  });
  // A target and a library are two ways to choose the cells, so either one replaces both.
  const replaced = (given.target ?? given.library) ? { target: undefined, library: undefined } : {};
  // An FPGA family also brings its own flip-flops.
  const flipFlops = isFamily(given.target) ? { flipFlop: undefined } : {};
  return { ...Object.fromEntries(written), ...replaced, ...flipFlops, ...given };
}
