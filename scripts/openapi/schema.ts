/** JSON Schema for what a TypeScript type becomes as JSON. */
import ts from 'typescript';

export type Schema = Record<string, unknown>;

const { TypeFlags: Flags } = ts;
const PLAIN: [ts.TypeFlags, string][] = [
  [Flags.StringLike, 'string'],
  [Flags.NumberLike, 'number'],
  [Flags.BooleanLike, 'boolean'],
  [Flags.Null, 'null'],
];

export const membersOf = (type: ts.Type) => (type.isUnion() ? type.types : [type]);
export const isAbsent = (type: ts.Type) => (type.flags & (Flags.Undefined | Flags.Void)) !== 0;

/** `outer` has the types that this lies within, since one may contain itself. */
export function schemaOf(types: ts.Type[], checker: ts.TypeChecker, outer: ts.Type[] = []): Schema {
  const schemas = types.filter((type) => !isAbsent(type)).map((type) => single(type, checker, outer));
  const distinct = [...new Map(schemas.map((schema) => [JSON.stringify(schema), schema])).values()];
  if (distinct.length > 1 && distinct.every((schema) => 'const' in schema))
    return { enum: distinct.map((schema) => schema.const) };
  return distinct.length > 1 ? { anyOf: distinct } : (distinct[0] ?? {});
}

function single(type: ts.Type, checker: ts.TypeChecker, outer: ts.Type[]): Schema {
  if (type.isStringLiteral() || type.isNumberLiteral()) return { const: type.value };
  const plain = PLAIN.find(([flags]) => type.flags & flags);
  if (plain) return { type: plain[1] };
  if (!(type.flags & (Flags.Object | Flags.Intersection)) || outer.includes(type) || type.getProperty('toJSON'))
    return {};

  const inner = (each: ts.Type) => schemaOf(membersOf(each), checker, [...outer, type]);
  if (checker.isArrayLikeType(type)) return { type: 'array', items: inner(type.getNumberIndexType()!) };
  const fields = type
    .getProperties()
    .map((field) => [field.name, checker.getTypeOfSymbol(field)] as const)
    .filter(([, each]) => each.getCallSignatures().length === 0 && !isAbsent(each));
  const others = type.getStringIndexType();
  return {
    type: 'object',
    properties: Object.fromEntries(fields.map(([name, each]) => [name, inner(each)])),
    required: fields
      .filter(([, each]) => !membersOf(each).some(isAbsent) && !(each.flags & Flags.Unknown))
      .map(([name]) => name),
    ...(others && { additionalProperties: inner(others) }),
  };
}
