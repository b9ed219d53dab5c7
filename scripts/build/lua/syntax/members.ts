/** Reads and writes members. Lua counts an array's items from 1, and tells the key 1 from the key '1'. */
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { addToNumericExpression } from 'typescript-to-lua/dist/transformation/utils/lua-ast.js';
import { transformAssignment } from 'typescript-to-lua/dist/transformation/visitors/binary-expression/assignments.js';
import { inside, partsOf } from '../built-ins/owners';
import { writable } from './frozen';
import { assign, call, index, inOrder, named, Op, run, stable, text, type Context, type Value } from './lua';
import { asNumber, asText } from './operators';
import { isArray, isList, isObject, isOnly, isSurely, isTyped, mayHaveGaps, original } from './types';

const { NumberLike, StringLike, ESSymbolLike } = ts.TypeFlags;

export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression;

/** What can be read and assigned to. */
export interface Place {
  read(): Value;
  write(value: Value): tstl.Statement;
}

export const isAccess = (node: ts.Node): node is Access =>
  ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);

export const memberOf = ({ checker }: Context, node: Access) =>
  checker.getSymbolAtLocation(ts.isPropertyAccessExpression(node) ? original(node) : node.argumentExpression);

/** Each class has private names of its own. */
export function privateKey(name: ts.PrivateIdentifier): Value {
  const declares = (node: ts.Node) =>
    ts.isClassLike(node) && node.members.some((each) => each.name?.getText() === name.text);
  return text(name.text + ts.findAncestor(name, declares)!.pos);
}

/** An object's keys are strings. */
export function asKey(context: Context, node: ts.Expression, value: Value): Value {
  if (tstl.isNumericLiteral(value)) return text(String(value.value));
  if (isTyped(context, node, ESSymbolLike)) return value;
  const isPrimitive = isOnly(context, node, ({ flags }) => flags & (StringLike | NumberLike));
  return isPrimitive ? asText(context, { node, value }) : call('__key', [value]);
}

export function keyNamed(context: Context, name: ts.PropertyName): Value {
  if (ts.isPrivateIdentifier(name)) return privateKey(name);
  if (!ts.isComputedPropertyName(name)) return text(name.text);
  return asKey(context, name.expression, context.transformExpression(name.expression));
}

const plain = (owner: Value, key: Value, node?: ts.Node): Place => ({
  read: () => index(owner, key, node),
  write: (value) => assign(index(owner, key, node), value, node),
});

/** The value's kind decides at run time. */
const untyped = (owner: Value, key: Value, node?: ts.Node): Place => ({
  read: () => call('__get', [owner, key], node),
  write: (value) => run(call('__set', [owner, key, value], node)),
});

function lengthOf(context: Context, source: ts.Expression, owner: Value, node?: ts.Node): Value {
  if (isOnly(context, source, ({ flags }) => flags & StringLike))
    return tstl.createUnaryExpression(owner, Op.LengthOperator, node);
  if (!isArray(context, source)) return call('__get', [owner, text('length')], node);
  return call(mayHaveGaps(context, source) ? '__lengthWithGaps' : '__sizeOf', [owner], node);
}

/** `source` has the owner's type. */
export function namedPlace(context: Context, source: ts.Node, owner: Value, name: string, node?: ts.Node): Place {
  const isAlways = (test: (type: ts.Type) => unknown) => isOnly(context, source as ts.Expression, test);
  if (name === 'length' && isAlways((type) => type.flags & StringLike || isList(context, type))) {
    return {
      read: () => lengthOf(context, source as ts.Expression, owner, node),
      write: (value) => run(call('__setLength', [owner, value], node)),
    };
  }
  const mayBeOfList = name === 'length' || /^\d+$/.test(name);
  const isPlain = isAlways((type) => isObject(context, type) && !(mayBeOfList && mayBeList(context, type)));
  return (isPlain ? plain : untyped)(owner, text(name), node);
}

function mayBeList(context: Context, type: ts.Type): boolean {
  const { checker } = context;
  return checker.isArrayLikeType(type) || /^(ArrayLike|ConcatArray)$/.test(type.symbol?.name);
}

/** NodeMCU's own tables have numbers for keys. */
function isOfNodeMcu(context: Context, type: ts.Type): boolean {
  const declaration = type.symbol?.declarations?.[0];
  if (!declaration || context.program.isSourceFileDefaultLibrary(declaration.getSourceFile())) return false;
  return isDeclared(declaration);
}

export const isDeclared = (node: ts.Node) =>
  node.getSourceFile().isDeclarationFile ||
  ts.findAncestor(
    node,
    (each) => ts.canHaveModifiers(each) && !!each.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.DeclareKeyword),
  ) !== undefined;

function indexedPlace(context: Context, node: ts.ElementAccessExpression, owner: Value, key: Value): Place {
  const { expression: source, argumentExpression: at } = node;
  const isNumber = isTyped(context, at, NumberLike);
  if (isNumber && isArray(context, source)) {
    const slot = addToNumericExpression(asNumber(context, { node: at, value: key }), 1);
    return { ...plain(owner, slot, node), write: (value) => run(call('__setItem', [owner, slot, value], node)) };
  }
  if (tstl.isStringLiteral(key)) return namedPlace(context, source, owner, key.value, node);
  if (isNumber && isSurely(context, source, StringLike))
    return { ...untyped(owner, key), read: () => call('__charOf', [owner, key], node) };
  const isByNumber = (type: ts.Type) =>
    /^(Uint|Int|Float)\d+\w*Array$/.test(type.symbol?.name) || isOfNodeMcu(context, type);
  if (isNumber && partsOf(context, source).some(isByNumber)) return plain(owner, key, node);
  const isRecord = isOnly(context, source, (type) => isObject(context, type) && !mayBeList(context, type));
  return isRecord ? plain(owner, asKey(context, at, key), node) : untyped(owner, key, node);
}

/** `isKept` works out the owner and the key at once, for a place that is used twice or later. */
export function placeOf(context: Context, node: Access, isKept = false, isWritten = false): Place {
  const nodes = ts.isElementAccessExpression(node) ? [node.expression, node.argumentExpression] : [node.expression];
  const [held, key] = inOrder(context, nodes).map((value, at) => (isKept ? stable(context, value, nodes[at]) : value));
  const isPrivate = ts.isPropertyAccessExpression(node) && ts.isPrivateIdentifier(node.name);
  const owner = isWritten && !isPrivate ? writable(context, held) : held;
  if (node.expression.kind === ts.SyntaxKind.SuperKeyword) {
    const name = ts.isElementAccessExpression(node) ? key : text(node.name.text);
    return {
      read: () => call('__inherited', [named('self'), owner, name], node),
      write: (value) => run(call('__setInherited', [named('self'), owner, name, value], node)),
    };
  }
  if (ts.isElementAccessExpression(node)) return indexedPlace(context, node, owner, key);
  if (!ts.isPrivateIdentifier(node.name)) return namedPlace(context, node.expression, owner, node.name.text, node);
  const isField = memberOf(context, node)!.flags & ts.SymbolFlags.Property;
  return plain(isField ? call('__private', [owner]) : owner, privateKey(node.name), node);
}

export function targetOf(context: Context, node: ts.Expression, isKept = false): Place {
  const target = inside(node);
  if (isAccess(target)) return placeOf(context, target, isKept, true);
  return {
    read: () => context.transformExpression(target),
    write(value) {
      // A variable that is exported under other names is assigned to each.
      const statements = transformAssignment(context, target, value);
      return statements.length === 1 ? statements[0] : tstl.createDoStatement(statements);
    },
  };
}
