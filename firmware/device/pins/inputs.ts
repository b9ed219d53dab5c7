import { HAS_ANALOG, HAS_CONTROLS } from '../../constants';
import { after, cancel, every, openInput, watchPin } from '../../platform';
import { announce, hasSubscribers } from '../common/events';
import { drive, onValue, toggle } from './outputs';
import { isWritable, pinsByKey, read, type Pin } from './pins';

const DEBOUNCE_MS = 20;
const ANALOG_POLL_MS = 500;
/** Smaller changes of an analog input are noise, and make no event. */
const ANALOG_STEP = 0.01;
/** For an output that has no `autoOff`. */
const PULSE_MS = 500;

export function startInput(pin: Pin): void {
  if (HAS_ANALOG && pin.mode === 'analog') {
    every(ANALOG_POLL_MS, () => {
      if (hasSubscribers()) sample(pin);
    });
  } else {
    pin._count = 0;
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
  pin._value = read(pin);
  announce(pin);
  if (HAS_CONTROLS && pin.controls !== undefined) startControl(pin);
}

/** A button that is held at boot has not been pressed, but a switch that is on still counts. */
function startControl(pin: Pin): void {
  const output = pinsByKey[`:${pin.controls!}`];
  if (!output || !isWritable(output)) throw `pin "${pin._name}" controls "${pin.controls!}", which is no output`;
  if (pin.action === 'follow' && pin._value === 1) control(pin, output);
}

function sample(pin: Pin): void {
  const value = read(pin);
  pin._timer = undefined;
  if (Math.abs(value - pin._value) < ANALOG_STEP) return;
  pin._value = value;
  if (pin._count !== undefined && value === 1) pin._count++;
  announce(pin);
  if (HAS_CONTROLS && pin.controls !== undefined) control(pin, pinsByKey[`:${pin.controls}`]!);
  if (pin._listener) pin._listener(value);
}

function control({ action, _value: value }: Pin, output: Pin): void {
  if (action === 'follow') drive(output, value > 0 ? onValue(output) : 0);
  else if (value > 0 && action === 'pulse') drive(output, onValue(output), output.autoOff ?? PULSE_MS);
  else if (value > 0) toggle(output);
}
