/** Typed values from a client, for queries and resources. */
import { reject } from '../http/exchange';
import { matches, toJson, toNumber } from '../platform';

export type Field =
  | { type: 'int' | 'float'; default?: number; min?: number; max?: number }
  | { type: 'boolean'; default?: boolean }
  | { type: 'string'; default?: string; maxLength?: number; oneOf?: readonly string[] };

export type ValueOf<Of extends Field> = Of extends { oneOf: readonly (infer Choice)[] }
  ? Choice
  : Of['type'] extends 'string'
    ? string
    : Of['type'] extends 'boolean'
      ? boolean
      : number;

/** Whole numbers beyond this would be rounded. */
const LARGEST = 1e15;

/** Reads text from a query or a form. A blank that is not a string counts as absent, as a form's empty input is. */
export function fromText(field: Field, text: string | undefined): unknown {
  if (field.type === 'string' || text === undefined) return text;
  if (text === '') return undefined;
  if (field.type !== 'boolean')
    return matches(text, '^-*[0-9]+$|^-*[0-9]*[.][0-9]+$') && !text.startsWith('--') ? toNumber(text) : text;
  const word = text.toLowerCase();
  return matches(word, '^true$|^on$|^1$') ? true : matches(word, '^false$|^off$|^0$') ? false : text;
}

/** What is wrong with a value, if anything. */
export function problemWith(name: string, field: Field, value: unknown): string | undefined {
  return fits(field, value) ? undefined : `${toJson(name)} must be ${describe(field)}`;
}

/** Answers 400 unless the value fits. */
export function checkField(name: string, field: Field, value: unknown): void {
  const problem = problemWith(name, field, value);
  if (problem !== undefined) reject(400, problem);
}

function fits(field: Field, value: unknown): boolean {
  if (field.type === 'boolean') return typeof value === 'boolean';
  if (field.type === 'string') {
    if (typeof value !== 'string' || value.length > (field.maxLength ?? value.length)) return false;
    return !field.oneOf || field.oneOf.indexOf(value) >= 0;
  }
  if (typeof value !== 'number' || !(value >= (field.min ?? -LARGEST) && value <= (field.max ?? LARGEST))) return false;
  return field.type === 'float' || value % 1 === 0;
}

function describe(field: Field): string {
  if (field.type === 'boolean') return 'true or false';
  if (field.type === 'string') {
    if (field.oneOf) return `one of: ${field.oneOf.join(', ')}`;
    return field.maxLength === undefined ? 'text' : `text of at most ${field.maxLength} bytes`;
  }
  const from = field.min === undefined ? '' : ` from ${field.min}`;
  const to = field.max === undefined ? '' : ` up to ${field.max}`;
  return `a ${field.type === 'int' ? 'whole ' : ''}number${from}${to}`;
}
