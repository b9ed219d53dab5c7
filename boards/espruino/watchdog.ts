import { BOARD, RESET_REGISTER } from '../../firmware/constants';
import type { Require } from './api';
import { log } from './system';
import { WATCHES_IDLE_TASK } from './watchdog-builds';

declare const require: Require;
declare const E: { enableWatchdog(seconds: number, isAuto: false): void; kickWatchdog(): void };
declare const process: { env: { BOARD: string; VERSION: string } };
declare function peek32(address: number): number;

/** An ESP8266's is always on, and its SDK feeds it. */
export function startWatchdog(seconds: number): () => void {
  if (RESET_REGISTER === 0) return () => undefined;
  if (WATCHES_IDLE_TASK.test(`${process.env.BOARD} ${process.env.VERSION}`)) {
    log('pinroute: no watchdog, since in this build of Espruino it would restart a healthy board');
    return () => undefined;
  }
  E.enableWatchdog(seconds, false);
  return () => E.kickWatchdog();
}

export function resetCode(): number {
  if (RESET_REGISTER !== 0) return (peek32(RESET_REGISTER) & 63) + 7;
  const reasons = ['power on', 'wdt reset', 'exception', 'soft wdt', 'restart', 'deep sleep', 'reset pin'];
  return BOARD === 'esp8266' ? reasons.indexOf(require('ESP8266').getResetInfo().reason) : -1;
}
