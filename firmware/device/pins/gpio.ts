import { configuredPins, HAS_INPUTS } from '../../constants';
import type { PinOptions } from '../../formats/pins';
import type { Plugin } from '../../http/types';
import { devicePlugin, type GuardOptions } from '../access/guard';
import { startInput } from './inputs';
import { asValue, LONGEST_PULSE_MS } from './orders';
import { drive, startOutputs, toggle } from './outputs';
import { addPin, isWritable, pins, pinsByKey, valueOf, type Pin } from './pins';
import { pinRoutes } from './routes';

export type { GuardOptions, PinOptions };

/**
 * Sets the named pins up and serves them under `/gpio`. No other pin can be reached. By default they are
 * those in `pinroute.json`.
 *
 * @example
 * serve({ use: [gpio({ relay: { pin: 5, mode: 'output', inverted: true } })] });
 */
export function gpio(declared?: Record<string, PinOptions>, options?: GuardOptions): Plugin {
  const all = declared ?? configuredPins();
  const added: Pin[] = [];
  for (const name in all) added.push(addPin(name, all[name]));
  pins.sort((a, b) => a.pin - b.pin);
  startOutputs(added.filter((pin) => isWritable(pin)));
  for (const pin of added) {
    if (isWritable(pin)) continue;
    if (pin.mode !== 'input' && pin.mode !== 'analog') throw `pin "${pin._name}" has no mode "${pin.mode}"`;
    if (HAS_INPUTS) startInput(pin);
  }
  return devicePlugin(pinRoutes(), options);
}

/** The value of a pin of `gpio()`, as `GET /gpio/NAME` gives it. */
export function getPin(name: string): number {
  return valueOf(pinNamed(name));
}

/**
 * Switches an output of `gpio()`, with its `autoOff` and `interlock`. With `ms` it is a pulse: on and then off, or
 * with the value 0, off and then on.
 *
 * @example
 * setPin('valve', 1, 60000);
 */
export function setPin(name: string, value: number | boolean, ms?: number): void {
  const pin = outputNamed(name);
  const level = asValue(value, pin);
  if (level < 0) throw `pin "${name}" cannot take the value ${value}`;
  if (ms !== undefined && !(ms >= 1 && ms <= LONGEST_PULSE_MS)) throw `a pulse lasts from 1 ms to a day, not ${ms}`;
  drive(pin, level, ms);
}

/** Switches an output of `gpio()` off if it is on, and else on. */
export function togglePin(name: string): void {
  toggle(outputNamed(name));
}

/**
 * Calls `listener` when a digital input of `gpio()` has settled on a new value. An input has one listener.
 *
 * @example
 * onInput('button', (value) => console.log(value === 1 ? 'pressed' : 'released'));
 */
export function onInput(name: string, listener: (value: number) => void): void {
  const input = pinsByKey[`:${name}`];
  if (input?.mode !== 'input') throw `gpio() has no digital input "${name}" so far`;
  input._listener = listener;
}

function pinNamed(name: string): Pin {
  const pin = pinsByKey[`:${name}`];
  if (!pin) throw `gpio() has no pin "${name}" so far`;
  return pin;
}

function outputNamed(name: string): Pin {
  const pin = pinNamed(name);
  if (!isWritable(pin)) throw `pin "${name}" is an input`;
  return pin;
}
