import { nodesOf, type Syntax } from '../yosys/syntax-tree.js';

/** The variables that have been assigned on some path to a statement. */
interface Assigned {
  readonly blocking: Set<string>;
  readonly nonblocking: Set<string>;
}

/** Yields the walks over its parts, which keeps a long chain of `else if` off the call stack. */
interface Walk extends Iterator<Walk, void> {
  [Symbol.iterator](): Walk;
}

const KINDS = ['blocking', 'nonblocking'] as const;

/** Event lists, declarations and assertions read no value that counts, and nor do questions about a size. */
const INERT = /^(ATTR|(POS|NEG)?EDGE|WIRE|MEMORY|ASSERT|ASSUME|COVER|LIVE|FAIR)$/;
const SIZES = /^\$(bits|size|left|right|low|high)$/;

function copyOf({ blocking, nonblocking }: Assigned): Assigned {
  return { blocking: new Set(blocking), nonblocking: new Set(nonblocking) };
}

/** Yosys parses an `if` as a `case`. */
function isBranch({ type }: Syntax): boolean {
  return /^COND[XZ]?$/.test(type);
}

export function declaredIn(root: Syntax): Set<string> {
  return new Set(nodesOf(root, 'WIRE', 'MEMORY').map(({ name }) => name));
}

/** What a process or a continuous assignment does with the variables declared outside it. */
export class Effects {
  /** The names that it reads in its own text, which are those that `@*` waits for. */
  readonly mentioned: Set<string> = new Set();
  /** The reads, also within what it calls, that no blocking assignment of its own comes before. */
  readonly needed: Syntax[] = [];
  /** The targets of blocking assignments that come after such a read, and of those after a nonblocking assignment. */
  readonly late: Syntax[] = [];
  readonly overtaken: Syntax[] = [];
  readonly assigned: Assigned = { blocking: new Set(), nonblocking: new Set() };
  private readonly neededNames: Set<string> = new Set();
  private readonly routines: ReadonlyMap<string, Syntax>;
  /** Those that the walk is within. */
  private readonly entered: Set<Syntax> = new Set();

  /** `routines` has the module's functions and tasks. */
  constructor(root: Syntax, routines: ReadonlyMap<string, Syntax>) {
    this.routines = routines;
    const stack = [this.visit(root, this.assigned, declaredIn(root))];
    while (stack.length > 0) {
      const { done, value } = stack[stack.length - 1].next();
      if (done) stack.pop();
      else stack.push(value);
    }
  }

  private *visit(node: Syntax, assigned: Assigned, locals: ReadonlySet<string>): Walk {
    const { type, name, children } = node;
    if (INERT.test(type) || (type === 'TCALL' && name.startsWith('$')) || (type === 'FCALL' && SIZES.test(name)))
      return;
    if (type.startsWith('ASSIGN')) {
      const [target, value] = children.filter((child) => child.type !== 'ATTR');
      yield this.visit(value, assigned, locals);
      yield this.assign(target, type === 'ASSIGN_EQ', assigned, locals);
    } else if (type === 'CASE') {
      for (const child of children) if (!isBranch(child)) yield this.visit(child, assigned, locals);
      const before = copyOf(assigned);
      for (const branch of children.filter(isBranch)) {
        const after = copyOf(before);
        yield this.visit(branch, after, locals);
        for (const kind of KINDS) for (const variable of after[kind]) assigned[kind].add(variable);
      }
    } else if (type === 'FCALL' || type === 'TCALL') yield this.call(node, assigned, locals);
    else {
      if (type === 'IDENTIFIER' && !locals.has(name)) this.read(node, assigned);
      for (const child of children) yield this.visit(child, assigned, locals);
    }
  }

  private read(node: Syntax, { blocking }: Assigned): void {
    if (this.entered.size === 0) this.mentioned.add(node.name);
    if (blocking.has(node.name)) return;
    this.needed.push(node);
    this.neededNames.add(node.name);
  }

  private *assign(target: Syntax, isBlocking: boolean, assigned: Assigned, locals: ReadonlySet<string>): Walk {
    const { type, name, children } = target;
    for (const child of children)
      yield type === 'CONCAT' ? this.assign(child, isBlocking, assigned, locals) : this.visit(child, assigned, locals);
    if (type === 'CONCAT' || locals.has(name)) return;
    // The parts of a vector or an array may well be assigned in different places and ways.
    if (isBlocking && children.length === 0) {
      if (this.neededNames.has(name)) this.late.push(target);
      if (assigned.nonblocking.has(name)) this.overtaken.push(target);
    }
    assigned[isBlocking ? 'blocking' : 'nonblocking'].add(name);
  }

  private *call({ name, children: operands }: Syntax, assigned: Assigned, locals: ReadonlySet<string>): Walk {
    const routine = this.routines.get(name);
    const ports = routine?.children.filter(({ details }) => details.includes(' port=')) ?? [];
    const outputs = operands.filter((_, at) => ports[at]?.details.includes(' output'));
    for (const operand of operands) if (!outputs.includes(operand)) yield this.visit(operand, assigned, locals);
    if (routine && !this.entered.has(routine)) {
      this.entered.add(routine);
      yield this.visit(routine, assigned, declaredIn(routine));
      this.entered.delete(routine);
    }
    for (const output of outputs) yield this.assign(output, true, assigned, locals);
  }
}
