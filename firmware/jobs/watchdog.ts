import { describeStatus, extras } from '../status/status';
import type { Plugin, Request, Routes } from '../http/types';
import { every, matches, resetCode, startWatchdog } from '../platform';

/**
 * Has the hardware restart the board if no timer has run for that many seconds, by default 60.
 *
 * @example
 * watchdog(20);
 */
export function watchdog(seconds?: number): void {
  const limit = seconds ?? 60;
  if (limit % 1 !== 0 || limit < 2 || limit > 3600) throw 'watchdog() takes whole seconds, from 2 to 3600';
  reportStart();
  every(Math.min(limit * 250, 2000), startWatchdog(limit));
}

/** Serves `GET /status`, for an app without `page()`. It has no guard of its own. */
export function status(): Plugin {
  reportStart();
  const routes = { 'GET /status': (req: Request) => describeStatus(req, undefined) };
  return { routes: routes satisfies Routes<keyof typeof routes> };
}

export function reportStart(): void {
  extras._started = reasonFor(`${resetCode()}`);
}

/** An ESP32's watchdog for tasks restarts it by software, as a crash does. */
function reasonFor(code: string): string {
  if (matches(code, '^[08]$')) return 'power';
  if (matches(code, '^[13]$|^1[14568]$|^2[0345]$')) return 'watchdog';
  if (matches(code, '^4$|^10$')) return 'restart';
  if (matches(code, '^5$|^12$')) return 'sleep';
  if (code === '19') return 'restart, crash or watchdog';
  return code === '2' ? 'crash' : code === '6' ? 'reset pin' : code === '22' ? 'brown-out' : 'unknown';
}
