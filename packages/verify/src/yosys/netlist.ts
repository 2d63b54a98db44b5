/** A net's number, or a constant. */
export type Bit = number | '0' | '1' | 'x' | 'z';

/** Numbers are strings of binary digits, highest first. */
type Properties = Readonly<Record<string, string | undefined>>;

export interface YosysCell {
  readonly type: string;
  readonly parameters: Properties;
  readonly attributes: Properties;
  /** The bits of each pin, lowest first. */
  readonly connections: Readonly<Record<string, readonly Bit[]>>;
}

export interface YosysWire {
  readonly bits: readonly Bit[];
  /** The least index, and 1 if the range is written as rising. */
  readonly offset?: number;
  readonly upto?: number;
  readonly hide_name?: number;
  readonly attributes?: Properties;
}

export interface YosysPort extends YosysWire {
  readonly direction: 'input' | 'output' | 'inout';
}

/** A module as `write_json` gives it, with names as they are in Verilog, unescaped. */
export interface YosysModule {
  readonly name: string;
  readonly attributes: Properties;
  readonly ports: ReadonlyMap<string, YosysPort>;
  readonly wires: ReadonlyMap<string, YosysWire>;
  readonly cells: readonly YosysCell[];
}

interface JsonModule {
  readonly attributes: Properties;
  readonly ports: Record<string, YosysPort>;
  readonly netnames: Record<string, YosysWire>;
  readonly cells: Record<string, YosysCell>;
}

/** Yosys leaves a backslash before a name that could pass for one of its own. */
export function unescaped(name: string): string {
  return name.replace(/^\\/, '');
}

function byName<Value>(record: Record<string, Value>): Map<string, Value> {
  return new Map(Object.entries(record).map(([name, value]) => [unescaped(name), value]));
}

export function parseModules(json: string): YosysModule[] {
  const { modules } = JSON.parse(json) as { modules: Record<string, JsonModule> };
  return [...byName(modules)].map(([name, { attributes, ports, netnames, cells }]) => ({
    name,
    attributes,
    ports: byName(ports),
    wires: byName(netnames),
    cells: Object.values(cells),
  }));
}

/** Whether a cell's one-bit parameter is set. */
export function hasFlag({ parameters }: YosysCell, name: string): boolean {
  return parameters[name]?.includes('1') ?? false;
}
