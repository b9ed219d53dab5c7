/** The patterns that Espruino's own engine matches rightly. Outside them, it fails without a word. */
import type { AST } from '@eslint-community/regexpp';
import { groupsOf, membersOf, parse, printSet } from './bytes';

const MOST_GROUPS = 9;
/** It calls itself for each, and a chip has little stack. */
const MOST_ITEMS = 24;

export interface Native {
  /** It needs no flag but `g`. */
  source: string;
  groups: number;
  canBeEmpty: boolean;
}

const isSet = (node: AST.Node) => node.type.startsWith('Character');
const isMark = (item: string) => /^[$^()]$|\*$/.test(item);

/** Takes what `toBytePattern` gives. */
export function nativeForm(pattern: string, flags: string): Native | undefined {
  let isRight = !/[my]/.test(flags);
  const set = (node: AST.Node) =>
    /^\\[dw]$/i.test(node.raw) ? node.raw : printSet(membersOf(node as AST.CharacterClass, flags));
  function itemsOf(node: AST.Element, isInGroup: boolean): string[] {
    if (isSet(node)) return [set(node)];
    if (node.raw === '^' || node.raw === '$') return [node.raw];
    if (node.type === 'Quantifier' && isSet(node.element) && node.min <= MOST_ITEMS) {
      const least = Array<string>(node.min).fill(set(node.element));
      if (node.max === node.min) return least;
      if (node.max === Infinity && node.greedy) return [...least, `${set(node.element)}*`];
    }
    const captures = node.type === 'CapturingGroup';
    if ((node.type === 'Group' || (captures && !isInGroup)) && node.alternatives.length === 1) {
      const items = node.alternatives[0].elements.flatMap((inner) => itemsOf(inner, isInGroup || captures));
      return captures ? ['(', ...items, ')'] : items;
    }
    isRight = false;
    return [];
  }
  const ast = parse(pattern);
  const options = ast.alternatives.map(({ elements }) => elements.flatMap((node) => itemsOf(node, false)));
  const groups = groupsOf(ast).length;
  // It never looks for an empty match at the end of the text.
  const empty = options.filter((items) => items.every(isMark));
  isRight &&= empty.every(([first]) => first === '^') && groups <= MOST_GROUPS;
  isRight &&= options.every((items) => items.length <= MOST_ITEMS);
  return isRight && (options.length === 1 || canChoose(options))
    ? { source: options.map((items) => items.join('')).join('|'), groups, canBeEmpty: empty.length > 0 }
    : undefined;
}

/** A `*` may run on into the next option, a group stays open, and a `^` that fails ends the search. */
function canChoose(options: string[][]): boolean {
  return options.every(
    (items, index) =>
      !items.some((item, at) => item === '(' || item.endsWith('*') || (item === '^' && at > 0)) &&
      (index === 0 || items[0] === '^' || options[index - 1][0] !== '^'),
  );
}
