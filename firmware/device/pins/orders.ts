/** Reads what a request wants of the pins, in the ways that people and their tools write it. */
import { reject } from '../../http/exchange';
import { Byte } from '../../http/patterns';
import type { Request } from '../../http/types';
import { matches, toNumber } from '../../platform';
import { readFields, trimEnd } from '../common/fields';
import type { Pin } from './pins';

export const LONGEST_PULSE_MS = 86400000;

/** The first of `names` may come bare, as Home Assistant sends it. */
export function readOrder(req: Request, names: string[], usage: string): Record<string, unknown> {
  const word = trimEnd(req.body(), Byte.Space);
  if (!matches(word, '^[.0-9A-Za-z]+$')) return readFields(req, names, usage);
  const fields: Record<string, unknown> = {};
  fields[names[0]] = word;
  return fields;
}

/** A number from JSON or from a form, or -1. */
export function asNumber(given: unknown): number {
  if (typeof given === 'number') return given;
  const text = typeof given === 'string' ? trimEnd(given, Byte.Space) : '';
  return matches(text, '^[0-9]+$|^[0-9]+[.][0-9]+$') ? toNumber(text) : -1;
}

/** A value that this output can take, or -1. */
export function asValue(given: unknown, pin: Pin): number {
  const word = typeof given === 'string' ? trimEnd(given, Byte.Space).toLowerCase() : given;
  if (word === true || word === 'true' || word === 'on') return 1;
  if (word === false || word === 'false' || word === 'off') return 0;
  const value = asNumber(word);
  return value === 0 || value === 1 || (pin.mode === 'pwm' && value > 0 && value < 1) ? value : -1;
}

export function readValue(req: Request, pin: Pin): number {
  const usage = pin.mode === 'pwm' ? 'send {"value":0.5}, from 0 to 1' : 'send {"value":1} or {"value":0}';
  const value = asValue(readOrder(req, ['value'], usage).value, pin);
  return value >= 0 ? value : reject(400, usage);
}
