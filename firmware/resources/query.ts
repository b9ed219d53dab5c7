import type { Request } from '../http/types';
import { checkField, fromText, type Field, type ValueOf } from './fields';

/** One without a default must be given, unless it is optional. */
export type QueryField = Field & { optional?: boolean };

export type QueryValues<Fields extends Record<string, QueryField>> = {
  -readonly [Name in keyof Fields]:
    ValueOf<Fields[Name]> | (Fields[Name] extends { optional: true } ? undefined : never);
};

/**
 * Reads typed values from the query. One that is missing or wrong answers 400, with its name and what it must be.
 *
 * @example
 * const { ms } = queryValues(req, { ms: { type: 'int', min: 1, max: 5000, default: 500 } });
 */
export function queryValues<const Fields extends Record<string, QueryField>>(
  req: Request,
  fields: Fields,
): QueryValues<Fields> {
  const values: Record<string, unknown> = {};
  for (const name in fields) {
    const field = fields[name];
    const value = fromText(field, req.query(name)) ?? field.default;
    if (value !== undefined || !field.optional) checkField(name, field, value);
    values[name] = value;
  }
  return values as QueryValues<Fields>;
}
