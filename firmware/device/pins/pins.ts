/** The declared pins, and what happens to them. `gpio.ts` puts them on the web. */
import {
  after,
  cancel,
  every,
  openInput,
  readAnalog,
  readPin,
  toJson,
  watchPin,
  writePwm,
  type Timer,
} from '../../platform';
import { FAVOURS_SPEED } from '../../constants';
import type { PinOptions } from '../../formats/pins';
import { announce, event, hasSubscribers, type Topic } from '../common/events';
import type { Records } from '../../formats/records';
import { loadSettings, saveSettings } from '../../storage/settings';

export interface Pin extends PinOptions, Topic {
  _name: string;
  _value: number;
  _label: string;
  /** An output's pulse, or an input's wait for quiet. */
  _timer?: Timer;
  _listener?: (this: void, value: number) => void;
}

const DEBOUNCE_MS = 20;
const ANALOG_POLL_MS = 500;
/** Smaller changes of an analog input are noise, and make no event. */
const ANALOG_STEP = 0.01;
/** A change is saved soon, but flash wears out, so saves keep their distance. */
const SAVE_DELAY_MS = 1000;
const SAVE_INTERVAL_MS = 10000;

/** A board has one set of pins. */
export const pins: Pin[] = [];
let saveTimer: Timer | undefined;

/** @resident */
export function isWritable(pin: PinOptions): boolean {
  return pin.mode === 'output' || pin.mode === 'pwm';
}

export function isPulsing(): boolean {
  return pins.some((pin) => pin._timer !== undefined && isWritable(pin));
}

export function restingValue(pin: Pin): number {
  return typeof pin.initial === 'number' ? pin.initial : 0;
}

export function openPin(name: string, options: PinOptions): void {
  const pin = options as Pin;
  pin._name = name;
  pin._event = pinEvent;
  if (FAVOURS_SPEED) {
    pin._label = labelOf(pin);
    // Espruino takes longest to look up what is not there.
    pin._timer = undefined;
    pin.inverted ??= false;
    pin.initial ??= 0;
  }
  pins.push(pin);
  if (isWritable(pin)) {
    drive(
      pin,
      (pin.initial === 'last' ? loadSettings('pins')?.[`${name}@${pin.pin}`] : undefined) ?? restingValue(pin),
    );
  } else if (pin.mode === 'input' || pin.mode === 'analog') {
    followInput(pin);
  } else {
    throw `pin "${name}" has no mode "${pin.mode as string}"`;
  }
}

function followInput(pin: Pin): void {
  if (pin.mode === 'analog') {
    every(ANALOG_POLL_MS, () => {
      if (hasSubscribers()) sample(pin);
    });
  } else {
    openInput(pin.pin, pin.pull);
    watchPin(
      pin.pin,
      () => {
        if (pin._timer) cancel(pin._timer);
        pin._timer = after(pin.debounce ?? DEBOUNCE_MS, () => sample(pin));
      },
      pin.pull,
    );
  }
  sample(pin);
}

function read(pin: Pin): number {
  const level = pin.mode === 'analog' ? readAnalog(pin.pin) : readPin(pin.pin) ? 1 : 0;
  return Math.round((pin.inverted ? 1 - level : level) * 1000) / 1000;
}

function sample(pin: Pin): void {
  const value = read(pin);
  pin._timer = undefined;
  if (pin._version !== undefined && Math.abs(value - pin._value) < ANALOG_STEP) return;
  pin._value = value;
  announce(pin);
  if (pin._listener) pin._listener(value);
}

/**
 * As JSON.
 * @resident
 */
export function describe(pin: Pin): string {
  const value = pin.mode === 'analog' ? read(pin) : pin._value;
  return (FAVOURS_SPEED ? pin._label : labelOf(pin)) + (value === 0 ? '0}' : value === 1 ? '1}' : `${toJson(value)}}`);
}

/** Its JSON, up to the value. */
function labelOf(pin: Pin): string {
  return `{"pin":${toJson(pin.pin)},"name":${toJson(pin._name)},"mode":${toJson(pin.mode)},"value":`;
}

function pinEvent(pin: Pin): string {
  return event('pin', describe(pin));
}

/**
 * The newest order wins: it ends a pulse that is under way. With `ms`, the pin goes to 0 after that time.
 * @resident
 */
export function drive(pin: Pin, value: number, ms?: number): void {
  if (pin._timer || ms !== undefined) timePulse(pin, ms);
  pin._value = value;
  writePwm(pin.pin, pin.inverted ? 1 - value : value);
  if (pin.initial === 'last') saveSoon();
  announce(pin);
}

function timePulse(pin: Pin, ms: number | undefined): void {
  if (pin._timer) cancel(pin._timer);
  pin._timer = ms === undefined ? undefined : after(ms, () => endPulse(pin));
}

function endPulse(pin: Pin): void {
  pin._timer = undefined;
  drive(pin, 0);
}

function saveSoon(): void {
  saveTimer ??= after(SAVE_DELAY_MS, () => saveOutputs());
}

function saveOutputs(): void {
  const saved = loadSettings('pins') ?? {};
  const values: Records['pins'] = {};
  let changed = false;
  for (const pin of pins) {
    if (pin.initial !== 'last') continue;
    const key = `${pin._name}@${pin.pin}`;
    // A pulse must not come back as a steady level.
    values[key] = pin._timer ? 0 : pin._value;
    changed ||= values[key] !== (saved[key] ?? 0);
  }
  saveTimer = changed ? after(SAVE_INTERVAL_MS, () => saveOutputs()) : undefined;
  if (changed) saveSettings('pins', values);
}
