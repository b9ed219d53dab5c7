/**
 * Espruino's operators read `'0630'` as octal, write a fraction with 11 decimals at most, and ask any object for its
 * `valueOf`. Wherever an operand may be such a value, it is converted first.
 */
import { types as t, type NodePath, type Visitor } from '@babel/core';
import type { Kind } from './declared';
import { inferKind, isNumeric, known } from './kinds';
import { assign, callOf, isNullish, isUnused } from './nodes';
import { readAndWrite } from './references';
import type { Mending } from './types';
import { isWhole } from './whole';

const BITS = /^([&|^]|<<|>>>?)$/;
export const TYPED_ARRAYS = 'Uint8 Uint8Clamped Int8 Uint16 Int16 Uint32 Int32 Float32 Float64'
  .split(' ')
  .map((name) => `${name}Array`);
const ARITHMETIC = /^([-*/%]|\*\*)$/;

export function coercionMends({ isApp, kindOf, mentions }: Mending): Visitor {
  const hasValueOf = mentions('Date', 'valueOf');
  const hasViews = mentions(...TYPED_ARRAYS);
  const call = (kind: Kind, name: string, ...args: t.Node[]) => known(kind, callOf(name, ...(args as t.Expression[])));
  const mayBeObject = (path: NodePath) => !isNullish(path.node) && kindOf(path) === 'unknown';

  const makeNumber = (path: NodePath) => {
    if (!isNumeric(kindOf(path))) path.replaceWith(call('number', 'asNumber', path.node));
  };
  const makeText = (path: NodePath, name: string) => {
    const kind = kindOf(path);
    if (kind === 'string' || kind === 'boolean' || isWhole(path, kindOf)) return;
    path.replaceWith(call('string', kind === 'number' ? 'numberText' : name, path.node));
  };

  function mendBinary(path: NodePath<t.BinaryExpression>): void {
    const { operator } = path.node;
    const sides = [path.get('left'), path.get('right')] as NodePath[];
    const replace = (kind: Kind, name: string) => call(kind, name, ...sides.map(({ node }) => node));
    if (BITS.test(operator) || ARITHMETIC.test(operator)) {
      sides.forEach(makeNumber);
      if (BITS.test(operator)) sides.forEach(keepLowBits);
      if (operator === '**') path.replaceWith(replace('number', 'pow'));
    } else if (operator === '+') {
      const kinds = sides.map(kindOf);
      if (kinds.includes('string')) sides.forEach((side) => makeText(side, 'asAddedText'));
      else if (!kinds.every(isNumeric)) path.replaceWith(replace('unknown', 'add'));
    } else if (/^[<>]/.test(operator)) {
      const kinds = sides.map(kindOf);
      if (kinds.some(isNumeric)) sides.forEach(makeNumber);
      else if (!kinds.every((kind) => kind === 'string'))
        path.replaceWith(t.binaryExpression(operator, replace('number', 'compare'), t.numericLiteral(0)));
    } else if (/^[=!]=/.test(operator) && !sides.some(({ node }) => isNullish(node))) {
      const isLoose = operator.length === 2;
      const areViews = hasViews && sides.every((side) => kindOf(side) === 'bytes');
      const isRight = isLoose
        ? kindOf(sides[0]) === kindOf(sides[1]) && !sides.some(mayBeObject)
        : !hasValueOf || !sides.every(mayBeObject);
      if (isRight && !areViews) return;
      const test = replace('boolean', areViews ? 'isSameView' : isLoose ? 'isAlike' : 'isSame');
      path.replaceWith(operator[0] === '!' ? t.unaryExpression('!', test) : test);
    }
  }

  /** Where the short form would go wrong, `a += b` becomes `a = a + b`, which is mended in its turn. */
  function mendAssignment(path: NodePath<t.AssignmentExpression>): void {
    const operator = path.node.operator.slice(0, -1);
    if (operator !== '+' && !BITS.test(operator) && !ARITHMETIC.test(operator)) return;
    const [left, right] = [path.get('left'), path.get('right')];
    if (operator === '+' && kindOf(left) === 'string') makeText(right, 'asAddedText');
    else if (operator !== '**' && isNumeric(kindOf(left)) && (operator !== '+' || isNumeric(kindOf(right))))
      makeNumber(right);
    else
      readAndWrite(path, left, (old) =>
        Object.assign(t.binaryExpression(operator as '+', old, right.node), { loc: path.node.loc }),
      );
  }

  return {
    BinaryExpression: { exit: (path) => void (isApp(path.node) && mendBinary(path)) },
    AssignmentExpression: { exit: (path) => void (isApp(path.node) && mendAssignment(path)) },
    UnaryExpression: {
      exit(path) {
        if (!isApp(path.node)) return;
        const { operator, argument } = path.node;
        // Whoever writes `+` before a number doubts its type, as of what came in JSON.
        if (operator === '+' && !isNumeric(inferKind(path.get('argument'), { kindOf: () => 'unknown' })))
          path.replaceWith(call('number', 'asNumber', argument));
        else if ('-~'.includes(operator)) makeNumber(path.get('argument'));
        // Espruino says `false` where there was nothing to delete.
        if (operator === 'delete' && !isUnused(path))
          path.replaceWith(t.sequenceExpression([t.unaryExpression('delete', argument), t.booleanLiteral(true)]));
      },
    },
    UpdateExpression: {
      exit(path) {
        const { operator, prefix } = path.node;
        if (!isApp(path.node) || isNumeric(kindOf(path.get('argument')))) return;
        const old = prefix || isUnused(path) ? undefined : path.scope.generateDeclaredUidIdentifier('old');
        readAndWrite(path, path.get('argument'), (value) => {
          const number = call('number', 'asNumber', value);
          return t.binaryExpression(operator[0] as '+', old ? assign(old, number) : number, t.numericLiteral(1));
        });
        if (old) path.replaceWith(known('number', t.sequenceExpression([path.node, old])));
      },
    },
    TemplateLiteral: {
      exit(path) {
        if (!isApp(path.node) || path.parentPath.isTaggedTemplateExpression()) return;
        for (const part of path.get('expressions')) makeText(part, 'asText');
      },
    },
  };
}

/** Espruino takes the bits of a number through a 64-bit integer, which a hash's product may overflow. */
function keepLowBits(operand: NodePath): void {
  if (mayBeHuge(operand.node))
    operand.replaceWith(t.binaryExpression('%', operand.node as t.Expression, t.numericLiteral(2 ** 32)));
}

function mayBeHuge(node: t.Node): boolean {
  if (!t.isBinaryExpression(node) || !'+*'.includes(node.operator)) return false;
  const sides = [node.left, node.right];
  const isScaled = sides.some((side) => t.isNumericLiteral(side) && side.value < 2 ** 21);
  return (node.operator === '*' && !isScaled) || sides.some(mayBeHuge);
}
