/** Ways round the faults of Espruino's Wi-Fi driver for the ESP32s. */
import type { Require } from './api';
import { after } from './timers';

declare const require: Require;
declare const E: { getAddressOf(variable: object, isData: false): number };
declare const process: { memory(collect: false): { blocksize: number } };
declare function peek8(address: number): number;
declare function poke8(address: number, value: number): void;

const SAVED_SETTINGS = '.wificfg';
/** In the last byte of a variable. */
const ONE_LOCK = 4;

/**
 * The driver never unlocks the details of an event, so each would keep up to 12 variables for ever. Once nobody else
 * holds them, they get the flags of a plain object, and the collector takes them. A driver that does not leak is left alone.
 */
export function releaseDetails(details: object): void {
  after(0, () => {
    const plain = {};
    const last = process.memory(false).blocksize - 1;
    const flags = peek8(E.getAddressOf(plain, false) + last);
    const address = E.getAddressOf(details, false) + last;
    if (peek8(address) === flags + ONE_LOCK) poke8(address, flags);
  });
}

/** Starts the station with no network. The driver joins the last one by itself whenever the station starts again. */
export function idleStation(): void {
  require('Wifi').connect('');
}

/**
 * Whenever the station gets an address, the driver restarts its mDNS, and waits for a task that never runs beside
 * Espruino's. That ends all Wi-Fi events, and `setHostname` freezes the board in the same way. A station with no host
 * name is spared, and only `restore` can take the name away.
 */
export function keepDriverFromMdns(): void {
  const wifi = require('Wifi');
  const storage = require('Storage');
  // Each start of the station brings the default name back.
  idleStation();
  if (wifi.getHostname() === '') return;
  const saved = `${storage.read(SAVED_SETTINGS) ?? ''}`;
  // A mode that has the station's bit and is no mode: it sets the name, and changes nothing else.
  storage.write(SAVED_SETTINGS, '{"mode":5,"ssid":"","password":"","hostname":""}');
  wifi.restore();
  if (saved !== '') storage.write(SAVED_SETTINGS, saved);
}
