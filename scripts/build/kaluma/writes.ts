/** In strict mode, JerryScript throws at a write outside a typed array, which should do nothing. */
import { traverse, types as t, type NodePath } from '@babel/core';
import { evidentKind } from '../built-ins/kinds';
import { appMentions, type Program } from '../program';
import { declaredIn } from '../syntax/declared';
import { isWritten } from './operators';

const MAKERS = /^((Uint|Int|Float)\d+(Clamped)?Array|TextEncoder)$/;

/** Finds them while types can still be looked up. Returns the step that makes `a[i] = x` into `(a[i] === undefined ? {} : a)[i] = x`. */
export function findTypedWrites(program: Program): () => void {
  const writes: NodePath<t.MemberExpression>[] = [];
  const isTyped = (list: NodePath) => {
    const kind = evidentKind(list);
    return kind ? kind === 'TypedArray' : declaredIn(program).kindOf(list.node) === 'bytes';
  };
  if (appMentions(program, MAKERS)) {
    traverse(program.ast, {
      MemberExpression(path) {
        const { node } = path;
        if (!node.computed || !isWritten(path) || program.isFrom(node, 'firmware', 'boards')) return;
        if (!t.isStringLiteral(node.property) && isTyped(path.get('object'))) writes.push(path);
      },
    });
  }
  return () => writes.forEach(passOverIfOutside);
}

function passOverIfOutside({ node, scope }: NodePath<t.MemberExpression>): void {
  const isPlain = [node.object, node.property].every((part) => t.isIdentifier(part) || t.isNumericLiteral(part));
  const hold = (value: t.Expression) => {
    if (isPlain) return [value, t.cloneNode(value)];
    const name = scope.generateDeclaredUidIdentifier('part');
    return [t.assignmentExpression('=', name, value), t.cloneNode(name)];
  };
  const [[firstList, list], [firstIndex, index]] = [hold(node.object), hold(node.property as t.Expression)];
  const isOutside = t.binaryExpression('===', t.memberExpression(firstList, firstIndex, true), t.buildUndefinedNode());
  Object.assign(node, { object: t.conditionalExpression(isOutside, t.objectExpression([]), list), property: index });
}
