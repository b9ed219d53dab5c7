import type { Pwm, Require } from './api';
import { guarded } from './system';

declare const require: Require;
declare const INPUT: number, OUTPUT: number, INPUT_PULLUP: number, INPUT_PULLDOWN: number, CHANGE: number;
declare function pinMode(pin: number, mode: number): void;
declare function digitalRead(pin: number): number;
declare function digitalWrite(pin: number, level: number): void;
declare function analogRead(pin: number): number;
declare function setWatch(changed: () => void, pin: number, events: number): void;

/** The LED hangs on the radio chip. This is the number that it has in pinroute. */
const LED = 32;
const PWM_HERTZ = 1000;
/** GPIO n and n + 16 have the same one. */
const PWM_CHANNELS = 16;

const channels: ({ pin: number; pwm: Pwm } | undefined)[] = [];
let isLedLit = false;

export function openInput(pin: number, pull: 'up' | 'down' | undefined): void {
  pinMode(pin, pull ? (pull === 'up' ? INPUT_PULLUP : INPUT_PULLDOWN) : INPUT);
}

export function readPin(pin: number): boolean {
  return digitalRead(pin) === 1;
}

export function watchPin(pin: number, changed: () => void): void {
  setWatch(() => guarded(changed), pin, CHANGE);
}

export function writePwm(pin: number, duty: number, hertz = PWM_HERTZ): void {
  if (pin === LED) return putLed(duty > 0);
  const channel = channels[pin % PWM_CHANNELS];
  // Nothing takes a pin back from PWM.
  if (channel?.pin === pin) return channel.pwm.setDuty(duty);
  if (duty > 0 && duty < 1) {
    if (channel) throw `GPIO ${pin} shares its PWM channel with GPIO ${channel.pin}; use another pin`;
    return startPwm(pin, duty, hertz);
  }
  // The level first, so that the other is never seen.
  digitalWrite(pin, duty);
  pinMode(pin, OUTPUT);
}

function startPwm(pin: number, duty: number, hertz: number): void {
  const pwm = new (require('pwm').PWM)(pin, hertz, duty);
  pwm.start();
  channels[pin % PWM_CHANNELS] = { pin, pwm };
  // Setting a pin up zeroes the other channel of its slice.
  const other = channels[(pin ^ 1) % PWM_CHANNELS]?.pwm;
  other?.setDuty(other.getDuty());
}

function putLed(isLit: boolean): void {
  new (require('pico_cyw43').PicoCYW43)().putGpio(0, (isLedLit = isLit));
}

/** For after the radio has been reset. */
export function restoreLed(): void {
  if (isLedLit) putLed(true);
}

export function readAnalog(pin: number): number {
  return analogRead(pin);
}
