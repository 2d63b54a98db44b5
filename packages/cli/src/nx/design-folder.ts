import { readdirSync, readFileSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import { decodeSource } from '#formats';
import { DiagnosticError } from '#ir';

export interface FolderDesign {
  /** File names within the folder. */
  readonly spec: string;
  /** Verilog that must meet the specification. */
  readonly implementations: readonly string[];
  readonly pins?: string;
  readonly hasTests: boolean;
}

/** A CSV can be anything, so it counts as a specification only if it is named after its folder. */
function isSpec(folder: string, file: string): boolean {
  const { name, ext } = parse(file);
  return (
    ['.gw', '.pla', '.kiss2', '.bms'].includes(ext) ||
    (ext === '.csv' && name.replaceAll('_', '-') === basename(folder).replaceAll('_', '-'))
  );
}

function hasTests(file: string): boolean {
  try {
    return /^test[ \t]+(?![=[\s])/m.test(decodeSource(file, readFileSync(file)).text);
  } catch (error) {
    // The design's own build reports it, and the other projects still work.
    if (error instanceof DiagnosticError) return false;
    throw error;
  }
}

/** The designs of one folder. With several, a file belongs to the design whose name it starts with, as in `NAME.ref.v`. */
export function designsIn(folder: string): FolderDesign[] {
  const files = readdirSync(folder).sort();
  const specs = files.filter((file) => isSpec(folder, file));
  return specs.map((spec) => {
    const own = files.filter((file) => specs.length === 1 || file.startsWith(`${parse(spec).name}.`));
    return {
      spec,
      implementations: own.filter((file) => /(?<!_tb)\.s?v$/.test(file)),
      pins: own.find((file) => file.endsWith('.pcf')),
      hasTests: spec.endsWith('.gw') && hasTests(join(folder, spec)),
    };
  });
}
