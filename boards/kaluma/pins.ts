import type { Require } from './api';
import { guarded } from './system';

declare const require: Require;
declare const INPUT: number, OUTPUT: number, INPUT_PULLUP: number, INPUT_PULLDOWN: number, CHANGE: number;
declare function pinMode(pin: number, mode: number): void;
declare function digitalRead(pin: number): number;
declare function digitalWrite(pin: number, level: number): void;
declare function analogRead(pin: number): number;
declare function analogWrite(pin: number, duty: number, hertz: number): void;
declare function setWatch(changed: () => void, pin: number, events: number): void;

/** The LED hangs on the radio chip. This is the number that it has in pinroute. */
const LED = 32;
const PWM_HERTZ = 1000;

const pwmPins: number[] = [];

export function openInput(pin: number, pull: 'up' | 'down' | undefined): void {
  pinMode(pin, pull ? (pull === 'up' ? INPUT_PULLUP : INPUT_PULLDOWN) : INPUT);
}

export function readPin(pin: number): boolean {
  return digitalRead(pin) === 1;
}

export function watchPin(pin: number, changed: () => void): void {
  setWatch(() => guarded(changed), pin, CHANGE);
}

export function writePwm(pin: number, duty: number): void {
  if (pin === LED) return new (require('pico_cyw43').PicoCYW43)().putGpio(0, duty > 0);
  // Nothing takes a pin back from PWM.
  if (duty > 0 && duty < 1 && !pwmPins.includes(pin)) pwmPins.push(pin);
  if (pwmPins.includes(pin)) return analogWrite(pin, duty, PWM_HERTZ);
  // The level first, so that the other is never seen.
  digitalWrite(pin, duty);
  pinMode(pin, OUTPUT);
}

export function readAnalog(pin: number): number {
  return analogRead(pin);
}
