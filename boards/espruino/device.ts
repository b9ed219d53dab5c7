import { HAS_RADIO, NEGATED_PIN } from '../../firmware/constants';
import type { Timer } from '../../firmware/platform';
import type { Require } from './api';

declare const require: Require;
declare function setInterval(run: () => void, ms: number): Timer;
declare function setTimeout(run: () => void, ms: number): Timer;
declare function clearTimeout(timer: Timer): void;
declare function pinMode(pin: number, mode: string): void;
declare function digitalRead(pin: number): number;
declare function digitalWrite(pin: number, high: boolean): void;
declare function print(line: string): void;

export function every(ms: number, run: () => void): Timer {
  return setInterval(run, ms);
}

export function after(ms: number, run: () => void): Timer {
  return setTimeout(run, ms);
}

export function cancel(timer: Timer): void {
  clearTimeout(timer);
}

export function openInput(pin: number, pull: 'up' | 'down' | undefined): void {
  pinMode(pin, pull ? ((pull === 'up') !== (pin === NEGATED_PIN) ? 'input_pullup' : 'input_pulldown') : 'input');
}

export function readPin(pin: number): boolean {
  return !!digitalRead(pin) !== (pin === NEGATED_PIN);
}

/** Without `pinMode`, Espruino sets the level first and makes the pin an output afterwards. */
export function writePin(pin: number, high: boolean): void {
  digitalWrite(pin, high !== (pin === NEGATED_PIN));
}

export function startAccessPoint(
  ssid: string,
  password: string,
  done: (problem: string | undefined, address: string) => void,
): void {
  if (!HAS_RADIO) return done('this board has no radio', '');
  // An earlier program may have saved a network, which Espruino joins by itself.
  require('Wifi').disconnect();
  require('Wifi').startAP(ssid, { authMode: 'wpa2', password }, (error) => {
    done(error ?? undefined, require('Wifi').getAPIP().ip);
  });
}

export function readFile(name: string): string | undefined {
  return require('Storage').read(name);
}

export function log(line: string): void {
  print(line);
}
