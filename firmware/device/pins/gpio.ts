import { configuredPins } from '../../constants';
import type { PinOptions } from '../../formats/pins';
import { reject, type ResponseState } from '../../http/exchange';
import { ContentType, reply } from '../../http/response';
import type { Plugin, Request, Response, Routes } from '../../http/types';
import { devicePlugin, type GuardOptions } from '../access/guard';
import { matches, toNumber } from '../../platform';
import { readFields } from '../common/fields';
import { describe, drive, isWritable, openPin, pins, restingValue, type Pin } from './pins';

export type { GuardOptions, PinOptions };

type PinRequest = Request<{ pin: string }>;

const LONGEST_PULSE_MS = 86400000;

/** By `:name` and by `:number`. The colon keeps a client's text from naming a built-in property. */
const declaredPins: Record<string, Pin | undefined> = {};

/**
 * Sets the named pins up and serves them under `/gpio`. No other pin can be reached. By default they are
 * those in `pinroute.json`.
 *
 * @example
 * serve({ use: [gpio({ relay: { pin: 5, mode: 'output', inverted: true } })] });
 */
export function gpio(declared?: Record<string, PinOptions>, options?: GuardOptions): Plugin {
  const all = declared ?? configuredPins();
  for (const name in all) openPin(name, all[name]);
  pins.sort((a, b) => a.pin - b.pin);
  for (const pin of pins) for (const key of [pin._name, pin.pin]) declaredPins[`:${key}`] ??= pin;
  const routes = {
    'GET /gpio': list,
    'GET /gpio/:pin': show,
    'PUT /gpio/:pin': set,
    'DELETE /gpio/:pin': rest,
    'POST /gpio/:pin/toggle': toggle,
    'POST /gpio/:pin/pulse': pulse,
  };
  return devicePlugin(routes satisfies Routes<keyof typeof routes>, options);
}

/**
 * Calls `listener` when a digital input of `gpio()` has settled on a new value. An input has one listener.
 *
 * @example
 * onInput('button', (value) => console.log(value === 1 ? 'pressed' : 'released'));
 */
export function onInput(name: string, listener: (value: number) => void): void {
  const input = pins.filter((pin) => pin._name === name && pin.mode === 'input')[0];
  if (input === undefined) throw `gpio() has no digital input "${name}" so far`;
  input._listener = listener;
}

function list(_req: Request, res: Response): void {
  reply(res as ResponseState, ContentType.Json, `[${pins.map((pin) => describe(pin)).join(',')}]`);
}

function show(req: PinRequest, res: Response): void {
  reply(res as ResponseState, ContentType.Json, describe(declaredPins[`:${req.param('pin')}`] ?? refusePin(undefined)));
}

function set(req: PinRequest, res: Response): void {
  const pin = findOutput(req);
  const body = req.body();
  // As the page and Home Assistant write them.
  answer(res, pin, body === '{"value":1}' ? 1 : body === '{"value":0}' ? 0 : readValue(req, pin));
}

function rest(req: PinRequest, res: Response): void {
  const pin = findOutput(req);
  answer(res, pin, restingValue(pin));
}

function toggle(req: PinRequest, res: Response): void {
  const pin = findOutput(req);
  answer(res, pin, pin._value > 0 ? 0 : 1);
}

/** Always on and then off, so that a second pulse during the first cannot leave the pin on. */
function pulse(req: PinRequest, res: Response): void {
  answer(res, findOutput(req), 1, readDuration(req));
}

/** @resident */
function answer(res: Response, pin: Pin, value: number, ms?: number): void {
  drive(pin, value, ms);
  reply(res as ResponseState, ContentType.Json, describe(pin));
}

/** @resident */
function findOutput(req: PinRequest): Pin {
  const pin = declaredPins[`:${req.param('pin')}`];
  return pin && isWritable(pin) ? pin : refusePin(pin);
}

function refusePin(pin: Pin | undefined): never {
  return pin ? reject(409, 'this pin is an input') : reject(404, 'no such pin; GET /gpio lists them');
}

/** A number from JSON or from a form, or -1. */
function asNumber(given: unknown): number {
  if (typeof given === 'number') return given;
  return typeof given === 'string' && matches(given, '^[0-9]+$|^[0-9]+[.][0-9]+$') ? toNumber(given) : -1;
}

function readValue(req: PinRequest, pin: Pin): number {
  const usage = pin.mode === 'pwm' ? 'send {"value":0.5}, from 0 to 1' : 'send {"value":1} or {"value":0}';
  // The bare word is what Home Assistant sends.
  const given = matches(req.body(), '^[.0-9A-Za-z]+$') ? req.body() : readFields(req, ['value'], usage).value;
  const word = typeof given === 'string' ? given.toLowerCase() : given;
  if (word === true || word === 'true' || word === 'on') return 1;
  if (word === false || word === 'false' || word === 'off') return 0;
  const value = asNumber(word);
  return value === 0 || value === 1 || (pin.mode === 'pwm' && value > 0 && value < 1) ? value : reject(400, usage);
}

function readDuration(req: PinRequest): number {
  const usage = 'send {"ms":500}, from 1 ms to a day';
  const ms = asNumber(readFields(req, ['ms'], usage).ms);
  return ms >= 1 && ms <= LONGEST_PULSE_MS ? ms : reject(400, usage);
}
