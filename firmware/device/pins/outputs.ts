/** Every order for an output goes through `drive`, so its rules hold whoever gives the order. */
import { HAS_AUTO_OFF, HAS_DIMMERS, HAS_INTERLOCKS, HAS_LAST_VALUES, RADIO_BLOCKS } from '../../constants';
import { after, cancel, uptimeSeconds, writePwm, type Timer } from '../../platform';
import { announce } from '../common/events';
import { lastValue, saveSoon } from './last-values';
import { isWritable, pins, type Pin } from './pins';

/** What the outputs with one `interlock` share. */
interface Interlock {
  _deadTime?: number;
  /** The output that was on last. It may go on again at once. */
  _holder?: Pin;
  /** Runs for the dead time after the holder has gone off. */
  _timer?: Timer;
  /** Gives the order that waits for that. */
  _order?: (this: void) => void;
}

interface Output extends Pin {
  _interlock?: Interlock;
}

const DEAD_TIME_MS = 100;
/** The longest that a radio holds the timers up. */
const LONGEST_BLOCK_SECONDS = 60;

/** Those that start off come first, since some pins are high until they are driven. */
export function startOutputs(outputs: Pin[]): void {
  if (HAS_INTERLOCKS) joinInterlocks(outputs);
  const values = outputs.map((pin) => (HAS_LAST_VALUES && pin.initial === 'last' ? lastValue(pin) : restingValue(pin)));
  for (let index = 0; index < outputs.length; index++) if (values[index] === 0) drive(outputs[index], 0);
  for (let index = 0; index < outputs.length; index++) if (values[index] > 0) drive(outputs[index], values[index]);
}

function joinInterlocks(outputs: Output[]): void {
  const byName: Record<string, Interlock | undefined> = {};
  for (const pin of outputs) {
    if (pin.interlock === undefined) continue;
    const interlock = (pin._interlock = byName[`:${pin.interlock}`] ??= {});
    if (pin.deadTime !== undefined) interlock._deadTime = Math.max(interlock._deadTime ?? 0, pin.deadTime);
  }
}

export function restingValue(pin: Pin): number {
  return typeof pin.initial === 'number' ? pin.initial : 0;
}

/**
 * A dimmer comes back at its level.
 * @resident
 */
export function onValue(pin: Pin): number {
  return HAS_DIMMERS ? (pin._level ?? 1) : 1;
}

/** @resident */
export function toggle(pin: Pin): void {
  drive(pin, (HAS_INTERLOCKS ? (pin._pending ?? pin._value) : pin._value) > 0 ? 0 : onValue(pin));
}

/**
 * The newest order wins: it ends a pulse that is under way. With `ms`, a pin that is switched on goes off after that
 * time, and one that is switched off goes on.
 * @resident
 */
export function drive(pin: Output, value: number, ms?: number): void {
  if (HAS_INTERLOCKS && pin._interlock && mustWait(pin, pin._interlock, value, ms)) return;
  if (HAS_AUTO_OFF && pin.autoOff !== undefined && value > 0) ms = Math.min(ms ?? pin.autoOff, pin.autoOff);
  // Before the write, so that a board that runs out of memory leaves no output on without its timer.
  if (pin._timer || ms !== undefined) setTimer(pin, ms);
  writePwm(pin.pin, pin.inverted ? 1 - value : value, HAS_DIMMERS ? pin.frequency : undefined);
  if (HAS_INTERLOCKS && pin._interlock && value === 0 && pin._value > 0) startDeadTime(pin._interlock);
  pin._value = value;
  if (HAS_DIMMERS && value > 0 && pin.mode === 'pwm') pin._level = value;
  if (HAS_LAST_VALUES && pin.initial === 'last') saveSoon();
  announce(pin);
}

/** @resident */
function setTimer(pin: Pin, ms: number | undefined): void {
  const old = pin._timer;
  pin._timer = ms === undefined ? undefined : after(ms, () => endTimer(pin));
  if (old) cancel(old);
  if (HAS_AUTO_OFF || RADIO_BLOCKS) pin._endsAt = uptimeSeconds() + (ms ?? 0) / 1000;
}

/** @resident */
function endTimer(pin: Pin): void {
  pin._timer = undefined;
  drive(pin, pin._value > 0 ? 0 : onValue(pin));
}

/** Switches the pin's rivals off, and holds the order back if the dead time has not passed. */
function mustWait(pin: Pin, interlock: Interlock, value: number, ms: number | undefined): boolean {
  if (pin._pending !== undefined) pin._pending = interlock._order = undefined;
  if (value === 0) return false;
  for (const rival of pins as Output[]) {
    const isActive = rival._value > 0 || rival._timer !== undefined || rival._pending !== undefined;
    if (rival !== pin && rival._interlock === interlock && isActive) drive(rival, 0);
  }
  if (!interlock._timer || interlock._holder === pin) {
    interlock._holder = pin;
    return false;
  }
  drive(pin, 0);
  interlock._order = () => drive(pin, value, ms);
  pin._pending = value;
  return true;
}

function startDeadTime(interlock: Interlock): void {
  if (interlock._timer) cancel(interlock._timer);
  interlock._timer = after(interlock._deadTime ?? DEAD_TIME_MS, () => {
    interlock._timer = undefined;
    if (interlock._order) interlock._order();
  });
}

/** Whether a radio that blocks could keep an output from switching on time. */
export function isSwitchDue(): boolean {
  return pins.some(
    (pin) =>
      pin._pending !== undefined ||
      (pin._timer !== undefined && isWritable(pin) && pin._endsAt! - uptimeSeconds() <= LONGEST_BLOCK_SECONDS),
  );
}
