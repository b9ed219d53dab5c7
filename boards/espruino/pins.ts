import { IS_ESP32, NEGATED_PIN, PWM_HERTZ } from '../../firmware/constants';
import { after } from './timers';

declare function pinMode(pin: number, mode: string): void;
declare function digitalRead(pin: number): number;
declare function digitalWrite(pin: number, high: boolean): void;
declare function analogRead(pin: number): number;
declare function analogWrite(pin: number, duty: number, options: { freq: number }): void;
declare function setWatch(changed: () => void, pin: number, options: { repeat: true; edge: 'both'; debounce: 0 }): void;

export function openInput(pin: number, pull: 'up' | 'down' | undefined): void {
  pinMode(pin, pull ? ((pull === 'up') !== (pin === NEGATED_PIN) ? 'input_pullup' : 'input_pulldown') : 'input');
}

export function readPin(pin: number): boolean {
  return !!digitalRead(pin) !== (pin === NEGATED_PIN);
}

/**
 * Without `pinMode`, Espruino sets the level first and makes the pin an output afterwards.
 * @resident
 */
function writePin(pin: number, high: boolean): void {
  digitalWrite(pin, high !== (pin === NEGATED_PIN));
}

export function watchPin(pin: number, changed: () => void, pull: 'up' | 'down' | undefined): void {
  if (!IS_ESP32) return setWatch(changed, pin, { repeat: true, edge: 'both', debounce: 0 });
  // A watch pulls the pin up, and does so again after the boot code if that has set it.
  after(0, () => {
    setWatch(changed, pin, { repeat: true, edge: 'both', debounce: 0 });
    openInput(pin, pull);
    changed();
  });
}

/** @resident */
export function writePwm(pin: number, duty: number, hertz?: number): void {
  // A steady level needs no PWM, and so can have no glitch as that starts.
  if (duty === 0 || duty === 1) writePin(pin, duty === 1);
  else analogWrite(pin, pin === NEGATED_PIN ? 1 - duty : duty, { freq: hertz ?? PWM_HERTZ });
}

export function readAnalog(pin: number): number {
  return analogRead(pin);
}
