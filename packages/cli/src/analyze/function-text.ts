import type {
  Answers,
  CountedListing,
  Dependency,
  FunctionReport,
  MinimalForm,
  NamedMonomial,
  OutputReport,
  Probability,
} from '#analysis';
import { polynomialText } from '#formats';
import { counted, type Pattern } from '#ir';
import { type Entry, section, setText, sumText } from '../terminal/sections.js';

const TOO_LARGE = 'cut: too much work at this --effort';
const NO_DIAGRAM = 'cut: the decision diagram is too large';

function dependencyLines(dependencies: readonly Dependency<string>[]): string[] {
  const constant = dependencies.filter(({ on }) => on.length === 0).map(({ dependent }) => dependent);
  return [
    ...(constant.length > 0 ? [`constant: ${constant.join(', ')}`] : []),
    ...dependencies.filter(({ on }) => on.length > 0).map(({ dependent, on }) => `${on.join(', ')} -> ${dependent}`),
  ];
}

function listed({ count, items, complete }: CountedListing<unknown>, text: string, remark: string = ''): string {
  return complete
    ? `${text}  (${counted(count, 'term')}${remark})`
    : `${text} + ...  (${count} terms${remark}; cut at ${items.length})`;
}

function probabilityText({ exact, value }: Probability): string {
  return exact.includes('/') && exact.length <= 40 ? `${exact} = ${value}` : `${value}`;
}

function monomialsText(polynomial: CountedListing<NamedMonomial>, letter: string): string {
  const products = polynomial.items.map(({ inputs }) => inputs.map((name) => `${letter}(${name})`).join(' ') || '1');
  return listed(
    polynomial,
    polynomialText(
      products,
      polynomial.items.map(({ coefficient }) => BigInt(coefficient)),
    ) || '0',
  );
}

function uniformText(coefficients: readonly string[]): string {
  const powers = [...coefficients.keys()].filter((power) => coefficients[power] !== '0');
  const products = powers.map((power) => ['1', 'p'][power] ?? `p^${power}`);
  return (
    polynomialText(
      products,
      powers.map((power) => BigInt(coefficients[power])),
    ) || '0'
  );
}

function outputLines(output: OutputReport, inputs: readonly string[]): string[] {
  const entry = <Key extends keyof Answers>(
    label: string,
    key: Key,
    text: (answer: Answers[Key]) => Entry[1],
  ): Entry | undefined => {
    const answer = (output as Partial<Answers>)[key];
    return answer === undefined
      ? output.cut.includes(key)
        ? [label, key === 'bdd' ? NO_DIAGRAM : TOO_LARGE]
        : undefined
      : [label, text(answer)];
  };
  const disjoint = (form: CountedListing<Pattern>): string => listed(form, sumText(form.items, inputs));
  const minimal = (form: MinimalForm): string =>
    listed(form, sumText(form.items, inputs), form.optimal ? '' : ', not proved minimal');
  const kinds = ['positive', 'negative', 'binate', 'optional'];
  return section(`${output.name}${output.partial ? " (with don't-cares)" : ''}`, [
    entry('BDD', 'bdd', ({ nodes }) => counted(nodes, 'node')),
    entry('essential', 'essential', (names) => names.join(', ') || 'no input'),
    entry('unateness', 'unateness', (unateness) =>
      kinds.flatMap((kind) => {
        const names = Object.keys(unateness).filter((name) => unateness[name] === kind);
        return names.length > 0 ? `${kind}: ${names.join(', ')}` : [];
      }),
    ),
    entry('monotone', 'monotoneCompletions', (completions) =>
      completions.length === 0
        ? 'no'
        : completions.flatMap(({ direction, least, greatest }) => [
            direction,
            ...(output.partial
              ? Object.entries({ least, greatest }).map(
                  ([which, form]) => `${which} completion: ${form ? minimal(form) : TOO_LARGE}`,
                )
              : []),
          ]),
    ),
    entry('symmetry', 'symmetry', ({ groups, byOnes }) =>
      byOnes ? `total; by the number of ones, from 0 up: ${byOnes}` : groups.map(setText).join(' ') || 'none',
    ),
    entry('Post classes', 'postClasses', (names) => names.join(', ') || 'none'),
    entry('where it is 1', 'dependencies', dependencyLines),
    entry('decompositions', 'decompositions', ({ items, complete }) => [
      ...items.map(({ bound, shared, inner }) => {
        const block = `h(${[...bound, ...shared].join(', ')})${inner ? ` = ${sumText(inner, inputs)}` : ''}`;
        return shared.length > 0 ? `${block}, sharing ${shared.join(', ')}` : block;
      }),
      ...(complete
        ? items.length > 0
          ? []
          : ['none']
        : [`cut: ${items.length} found, and not every set of inputs was tried`]),
    ]),
    entry('minimal', 'minimal', minimal),
    entry('disjoint', 'disjoint', disjoint),
    entry("minimal, f'", 'complementMinimal', minimal),
    entry("disjoint, f'", 'complementDisjoint', disjoint),
    entry('reliability', 'reliability', probabilityText),
    entry('  in one p', 'uniformPolynomial', uniformText),
    entry('  in each p', 'reliabilityPolynomial', (polynomial) => monomialsText(polynomial, 'p')),
    entry('unreliability', 'unreliability', probabilityText),
    entry('  in each q', 'unreliabilityPolynomial', (polynomial) => monomialsText(polynomial, 'q')),
  ]);
}

export function functionLines(
  name: string,
  { inputs, outputs, bdd, inputDependencies, outputDependencies }: FunctionReport,
): string[] {
  const used = new Set(outputs.flatMap((output) => output.bdd?.order ?? inputs));
  const unused = inputs.filter((input) => !used.has(input));
  return [
    section(`${name}: ${counted(inputs.length, 'input')}, ${counted(outputs.length, 'output')}`, [
      [
        'BDD',
        bdd
          ? `${counted(bdd.nodes, 'node')}${bdd.nodes > 0 ? `, in the order ${bdd.order.join(', ')}` : ''}`
          : NO_DIAGRAM,
      ],
      unused.length > 0 && ['unused inputs', unused.join(', ')],
      ['inputs that occur', inputDependencies ? dependencyLines(inputDependencies) : TOO_LARGE],
      ['outputs that occur', outputDependencies ? dependencyLines(outputDependencies) : TOO_LARGE],
    ]),
    ...outputs.map((output) => ['', ...outputLines(output, inputs)]),
  ].flat();
}
