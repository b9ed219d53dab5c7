/** For the expressions that reach Espruino's own engine: pinroute's, and those of the app that `patterns/` has left. */
import { RegExpParser, visitRegExpAST, type AST } from '@eslint-community/regexpp';

const MOST_GROUPS = 9;

const parse = (pattern: string) => new RegExpParser().parsePattern(pattern);
const startsAnchored = ({ elements: [first] }: AST.Alternative) =>
  first?.type === 'Assertion' && first.kind === 'start';

/** Why Espruino would get this expression wrong, if it would. */
export function regexProblem(pattern: string, flags: string): string | undefined {
  if (/[^gi]/.test(flags)) return 'its only flags are g and i';
  const problems: string[] = [];
  let ast: AST.Pattern;
  try {
    ast = parse(pattern);
  } catch (error) {
    return (error as Error).message;
  }
  let groups = 0;
  visitRegExpAST(ast, {
    onQuantifierEnter({ raw, element }) {
      const operator = raw.slice(element.raw.length);
      if (operator !== '*' && operator !== '+') problems.push(`it repeats only with * and +, not ${operator}`);
      if (element.type.endsWith('Group')) problems.push('it cannot repeat a group');
    },
    onGroupEnter: () => problems.push('it has no (?:...)'),
    onCapturingGroupEnter({ name, alternatives, parent }) {
      if (name) problems.push('it has no named groups');
      if (alternatives.length > 1 || ast.alternatives.length > 1) problems.push('it cannot mix groups with |');
      if (parent.parent?.type === 'CapturingGroup') problems.push('it cannot nest groups');
      if (++groups > MOST_GROUPS) problems.push(`it has at most ${MOST_GROUPS} groups`);
    },
    onAssertionEnter({ kind, raw }) {
      if (kind !== 'start' && kind !== 'end') problems.push(`it has no ${raw}`);
    },
    onBackreferenceEnter: () => problems.push('it has no back-references'),
    onCharacterEnter({ raw, value }) {
      if (/^\\(u|c|0\d)/.test(raw) || (value > 127 && !raw.startsWith('\\x'))) {
        problems.push('it matches bytes, so write them as \\xNN');
      }
    },
    onCharacterClassRangeEnter({ min, max }) {
      if (min.value < 128 && max.value > 127) problems.push('a range cannot cross from \\x7f to \\x80');
    },
  });
  const anchored = ast.alternatives.findIndex(startsAnchored);
  if (anchored >= 0 && !ast.alternatives.slice(anchored).every(startsAnchored)) {
    problems.push('alternatives that start with ^ must come last');
  }
  return problems[0];
}

/** Rewrites what Espruino supports but misreads: `x+` can match no x at all, and a class cannot hold `[`, `|`, `/`, or a range with `.`. */
export function mendRegex(pattern: string): string {
  const mend = (node: AST.Node): string => {
    if (node.type === 'Alternative') return node.elements.map(mend).join('');
    if (node.type === 'CapturingGroup') return `(${mend(node.alternatives[0])})`;
    if (node.type === 'Quantifier') return `${mend(node.element).repeat(node.min + 1)}*`;
    if (node.type !== 'CharacterClass') return node.raw;
    return `[${node.raw.slice(1).replace(/\\.|[[|/.]/g, (found) => (found.length > 1 ? found : `\\${found}`))}`;
  };
  return parse(pattern).alternatives.map(mend).join('|');
}
