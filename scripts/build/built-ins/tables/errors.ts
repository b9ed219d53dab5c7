import { types as t } from '@babel/core';
import { callSupplied } from '../gate';
import type { Choice, Family, Use } from '../table';

/** Espruino's own takes no cause, and cannot be extended. */
function ownClass({ path, args, role, atBoot }: Use): Choice {
  const needsMore = role === 'new' || role === 'call' ? (args?.length ?? 2) > 1 : path.key === 'superClass';
  if (needsMore || args?.length === 0) atBoot('mendErrors');
  if (!needsMore) return undefined;
  const { name } = path.node as t.Identifier;
  return callSupplied('errorClassOf', [t.memberExpression(t.identifier(name), t.identifier('prototype'))]);
}

/** `announce` lets the library throw errors of this class. */
const newClass = (name: string, announce?: string) => (use: Use) => {
  use.atBoot('mendErrors');
  if (announce) use.atBoot(announce);
  return name;
};

export const errors: Family = {
  globals: {
    mended: { Error: ownClass, ReferenceError: ownClass, SyntaxError: ownClass, TypeError: ownClass },
    added: {
      AggregateError: newClass('AllFailed'),
      EvalError: newClass('BadEval'),
      RangeError: newClass('OutOfRange', 'useRangeError'),
      URIError: newClass('BadUri', 'useUriError'),
    },
  },
  statics: { Error: { added: { captureStackTrace: 'captureNoStack' } } },
};
