import { reject } from '../http/exchange';
import type { Plugin, Request, Routes } from '../http/types';
import { guard } from '../middleware/guard';
import { after, cancel, matches, openInput, readPin, writePin, type Timer } from '../platform';

export interface PinOptions {
  /** The GPIO number. */
  pin: number;
  mode: 'output' | 'input';
  /** The value 1 is a low level, as on many relay boards. */
  inverted?: boolean;
  /** An output's value at boot and after DELETE. By default 0. */
  initial?: 0 | 1;
  /** An input's resistor. By default none. */
  pull?: 'up' | 'down';
}

export interface GpioOptions {
  /** `false` serves foreign `Host` and `Origin` headers too. */
  guard?: boolean;
}

interface Pin extends PinOptions {
  _name: string;
  _value: number;
  _pulse?: Timer;
}

type PinRequest = Request<{ pin: string }>;

const LONGEST_PULSE_MS = 86400000;

/** A board has one set of pins. */
const pins: Pin[] = [];

/**
 * Sets the named pins up and serves them under `/gpio`. No other pin can be reached.
 *
 * @example
 * serve({ use: [gpio({ relay: { pin: 5, mode: 'output', inverted: true } })] });
 */
export function gpio(declared: Record<string, PinOptions>, options?: GpioOptions): Plugin {
  for (const name in declared) declare(name, declared[name] as Pin);
  pins.sort((a, b) => a.pin - b.pin);
  const routes = {
    'GET /gpio': () => pins.map((pin) => describe(pin)),
    'GET /gpio/:pin': (req: PinRequest) => describe(find(req)),
    'PUT /gpio/:pin': put,
    'DELETE /gpio/:pin': reset,
    'POST /gpio/:pin/toggle': toggle,
    'POST /gpio/:pin/pulse': pulse,
  };
  return { use: options?.guard === false ? [] : [guard], routes: routes satisfies Routes<keyof typeof routes> };
}

function declare(name: string, pin: Pin): void {
  if (matches(name, '^[0-9]*$')) throw `pin "${name}" needs a name that is not a number`;
  for (const other of pins) if (other.pin === pin.pin) throw `"${other._name}" and "${name}" are the same pin`;
  pin._name = name;
  if (pin.mode === 'output') drive(pin, pin.initial ?? 0);
  else if (pin.mode === 'input') openInput(pin.pin, pin.pull);
  else throw `pin "${name}" needs the mode "output" or "input"`;
  pins.push(pin);
}

function find(req: PinRequest): Pin {
  const wanted = req.param('pin');
  for (const pin of pins) {
    if (pin._name !== wanted && `${pin.pin}` !== wanted) continue;
    if (pin.mode !== 'output' && req.method !== 'GET' && req.method !== 'HEAD') reject(409, 'this pin is an input');
    return pin;
  }
  return reject(404, 'no such pin; GET /gpio lists them');
}

function describe(pin: Pin): unknown {
  const value = pin.mode === 'output' ? pin._value : readPin(pin.pin) !== (pin.inverted === true) ? 1 : 0;
  return { pin: pin.pin, name: pin._name, mode: pin.mode, value };
}

/** The newest order wins: it ends a pulse that is under way. */
function drive(pin: Pin, value: number): unknown {
  if (pin._pulse) cancel(pin._pulse);
  pin._pulse = undefined;
  pin._value = value;
  writePin(pin.pin, (value === 1) !== (pin.inverted === true));
  return describe(pin);
}

function field(req: PinRequest, name: string): unknown {
  const body = req.json();
  return typeof body === 'object' ? (body as Record<string, unknown> | null)?.[name] : undefined;
}

function put(req: PinRequest): unknown {
  const pin = find(req);
  const value = field(req, 'value');
  return value === 0 || value === 1 ? drive(pin, value) : reject(400, 'send {"value":1} or {"value":0}');
}

function reset(req: PinRequest): unknown {
  const pin = find(req);
  return drive(pin, pin.initial ?? 0);
}

function toggle(req: PinRequest): unknown {
  const pin = find(req);
  return drive(pin, 1 - pin._value);
}

/** Always on and then off, so that a second pulse during the first cannot leave the pin on. */
function pulse(req: PinRequest): unknown {
  const pin = find(req);
  const ms = field(req, 'ms');
  if (typeof ms !== 'number' || ms < 1 || ms > LONGEST_PULSE_MS) reject(400, 'send {"ms":500}, from 1 ms to a day');
  const state = drive(pin, 1);
  pin._pulse = after(ms, () => {
    pin._pulse = undefined;
    drive(pin, 0);
  });
  return state;
}
