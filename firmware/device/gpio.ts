import { configuredPins } from '../constants';
import { reject } from '../http/exchange';
import type { Handler, Plugin, Request, Routes } from '../http/types';
import { devicePlugin, type GuardOptions } from '../middleware/guard';
import { matches, toNumber } from '../platform';
import { readFields } from './fields';
import { describe, drive, isWritable, openPin, pins, restingValue, type Pin, type PinOptions } from './pins';

export type { GuardOptions, PinOptions };

type PinRequest = Request<{ pin: string }>;

const LONGEST_PULSE_MS = 86400000;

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
  const routes = {
    'GET /gpio': act as Handler,
    'GET /gpio/:pin': act,
    'PUT /gpio/:pin': act,
    'DELETE /gpio/:pin': act,
    'POST /gpio/:pin/toggle': act,
    'POST /gpio/:pin/pulse': act,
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

/** One handler for all the routes, since each function that is kept costs variables. */
function act(req: PinRequest): unknown {
  if (req.path === '/gpio') return pins.map((pin) => describe(pin));
  const pin = find(req.param('pin'));
  if (req.method !== 'GET' && req.method !== 'HEAD') {
    if (!isWritable(pin)) reject(409, 'this pin is an input');
    if (req.method === 'PUT') drive(pin, readValue(req, pin));
    else if (req.method === 'DELETE') drive(pin, restingValue(pin));
    else if (req.path.endsWith('/toggle')) drive(pin, pin._value > 0 ? 0 : 1);
    // Always on and then off, so that a second pulse during the first cannot leave the pin on.
    else drive(pin, 1, readDuration(req));
  }
  return describe(pin);
}

function find(wanted: string): Pin {
  for (const pin of pins) if (pin._name === wanted || `${pin.pin}` === wanted) return pin;
  return reject(404, 'no such pin; GET /gpio lists them');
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
