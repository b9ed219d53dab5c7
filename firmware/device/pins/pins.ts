/** The declared pins. `outputs.ts` and `inputs.ts` change them, and `gpio.ts` puts them on the web. */
import { FAVOURS_SPEED, HAS_ANALOG, HAS_AUTO_OFF, HAS_INPUTS, HAS_INTERLOCKS } from '../../constants';
import type { PinOptions } from '../../formats/pins';
import { readAnalog, readPin, toJson, uptimeSeconds, type Timer } from '../../platform';
import { event, type Topic } from '../common/events';

export interface Pin extends PinOptions, Topic {
  _name: string;
  _value: number;
  _label: string;
  /** An output's time in this state, or an input's wait for quiet. */
  _timer?: Timer;
  /** When an output's timer ends, by `uptimeSeconds`. */
  _endsAt?: number;
  /** A dimmer's last value above 0. */
  _level?: number;
  /** The value that an output takes once its interlock's dead time has passed. */
  _pending?: number;
  _count?: number;
  _listener?: (this: void, value: number) => void;
}

/** A board has one set of pins. */
export const pins: Pin[] = [];
/** By `:name` and by `:number`. The colon keeps a client's text from naming a built-in property. */
export const pinsByKey: Record<string, Pin | undefined> = {};

export function addPin(name: string, options: PinOptions): Pin {
  const pin = options as Pin;
  pin._name = name;
  pin._value = 0;
  pin._event = pinEvent;
  if (FAVOURS_SPEED) {
    pin._label = labelOf(pin);
    // Espruino takes longest to look up what is not there.
    pin._timer = undefined;
    pin.inverted ??= false;
  }
  pins.push(pin);
  pinsByKey[`:${name}`] = pin;
  pinsByKey[`:${pin.pin}`] ??= pin;
  return pin;
}

/** @resident */
export function isWritable(pin: PinOptions): boolean {
  return pin.mode === 'output' || pin.mode === 'pwm';
}

export function read(pin: Pin): number {
  const level = HAS_ANALOG && pin.mode === 'analog' ? readAnalog(pin.pin) : readPin(pin.pin) ? 1 : 0;
  return Math.round((pin.inverted ? 1 - level : level) * 1000) / 1000;
}

/** @resident */
export function valueOf(pin: Pin): number {
  return HAS_ANALOG && pin.mode === 'analog' ? read(pin) : pin._value;
}

/**
 * As JSON.
 * @resident
 */
export function describe(pin: Pin): string {
  const value = valueOf(pin);
  let json = (FAVOURS_SPEED ? pin._label : labelOf(pin)) + (value === 0 ? '0' : value === 1 ? '1' : toJson(value));
  if (HAS_INPUTS && pin.mode === 'input') json += `,"count":${toJson(pin._count)}`;
  if (HAS_AUTO_OFF && pin.autoOff !== undefined) json += describeTimer(pin, pin.autoOff);
  if (HAS_INTERLOCKS && pin._pending !== undefined) json += `,"pending":${toJson(pin._pending)}`;
  return `${json}}`;
}

/** Its JSON, up to the value. */
function labelOf(pin: Pin): string {
  return `{"pin":${toJson(pin.pin)},"name":${toJson(pin._name)},"mode":${toJson(pin.mode)},"value":`;
}

/** The time that is left is right to a second: not every runtime has a finer clock that lasts. */
function describeTimer(pin: Pin, autoOff: number): string {
  const json = `,"autoOff":${toJson(autoOff)}`;
  if (pin._value === 0) return json;
  const left = Math.round((pin._endsAt! - uptimeSeconds()) * 1000);
  return `${json},"left":${toJson(Math.max(0, Math.min(left, autoOff)))}`;
}

function pinEvent(pin: Pin): string {
  return event('pin', describe(pin));
}
