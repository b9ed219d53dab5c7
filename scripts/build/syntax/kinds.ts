/** What is known of a value before it runs. An operator on a value that is known needs no stand-in. */
import { types as t, type NodePath } from '@babel/core';
import type { Declared, Kind } from './declared';
import { resultOf } from './results';

const COMPARISON = /^([=!]==?|[<>]=?|in|instanceof)$/;
/** How many variables deep a value is traced. */
const DEEPEST = 4;
const GLOBAL_RESULTS = new Map<string, Kind>([
  ['String', 'string'],
  ['Number', 'number'],
  ['parseInt', 'number'],
  ['parseFloat', 'number'],
  ['NaN', 'number'],
  ['Infinity', 'number'],
  ['Math', 'number'],
]);

/** Marks what a mend has made, so that it is not mended again. */
export function known<Made extends t.Node>(kind: Kind, node: Made): Made {
  node.extra = { ...node.extra, kind };
  return node;
}

/** Reads the code first, and asks `declared` for TypeScript's opinion only where that does not tell. */
export function inferKind(path: NodePath, declared: Pick<Declared, 'kindOf'>, assumed = new Map<t.Node, Kind>()): Kind {
  const { node } = path;
  const of = (key: string) => inferKind(path.get(key) as NodePath, declared, assumed);
  const either = (first: Kind, second: Kind) => (first === second ? first : 'unknown');

  if (node.extra?.kind) return node.extra.kind as Kind;
  if (t.isNumericLiteral(node) || t.isUpdateExpression(node)) return 'number';
  if (t.isStringLiteral(node) || t.isTemplateLiteral(node)) return 'string';
  if (t.isBooleanLiteral(node)) return 'boolean';
  if (t.isArrayExpression(node)) return 'array';
  if (t.isFunction(node)) return 'object';
  if (t.isUnaryExpression(node)) {
    return (
      ({ typeof: 'string', '!': 'boolean', delete: 'boolean', void: 'unknown' } as const)[node.operator as '!'] ??
      'number'
    );
  }
  if (t.isSequenceExpression(node)) return of(`expressions.${node.expressions.length - 1}`);
  if (t.isConditionalExpression(node)) return either(of('consequent'), of('alternate'));
  if (t.isLogicalExpression(node)) return either(of('left'), of('right'));
  if (t.isBinaryExpression(node) || t.isAssignmentExpression(node)) {
    if (node.operator === '=') return of('right');
    if (COMPARISON.test(node.operator)) return 'boolean';
    if (/^(\|\||&&|\?\?)/.test(node.operator)) return either(of('left'), of('right'));
    if (node.operator[0] !== '+') return 'number';
    const sides = [of('left'), of('right')];
    return sides.includes('string') ? 'string' : sides.every(isNumeric) ? 'number' : 'unknown';
  }
  const result = t.isCallExpression(node) ? resultOf(node.callee) : undefined;
  if (result) return result;
  const global = GLOBAL_RESULTS.get(
    globalName(t.isCallExpression(node) ? (path.get('callee') as NodePath) : path) ?? '',
  );
  if (global) return global;

  const binding = t.isIdentifier(node) ? path.scope.getBinding(node.name) : undefined;
  if (binding && assumed.has(binding.identifier)) return assumed.get(binding.identifier)!;
  if (
    binding?.path.isVariableDeclarator() &&
    binding.path.node.init &&
    t.isIdentifier(binding.path.node.id) &&
    assumed.size < DEEPEST
  ) {
    const given = (kind: Kind, source: NodePath) =>
      inferKind(source, declared, new Map([...assumed, [binding.identifier, kind]]));
    const first = given('unknown', binding.path.get('init') as NodePath);
    if (first !== 'unknown' && binding.constantViolations.every((change) => given(first, change) === first))
      return first;
  }
  return declared.kindOf(originOf(node));
}

/** A variable that the build has made stands for the expression that it holds, which may be another such. */
function originOf(node: t.Node): t.Node {
  const held = t.isAssignmentExpression(node, { operator: '=' })
    ? node.right
    : (node.extra?.holds as t.Node | undefined);
  return held ? originOf(held) : node;
}

export const isNumeric = (kind: Kind): boolean => kind === 'number' || kind === 'boolean';

/** The global that it is, or is a member of. */
function globalName(path: NodePath): string | undefined {
  const root =
    t.isMemberExpression(path.node) && t.isIdentifier(path.node.object, { name: 'Math' })
      ? path.node.object
      : path.node;
  return t.isIdentifier(root) && !path.scope.getBinding(root.name) ? root.name : undefined;
}
