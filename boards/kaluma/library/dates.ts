import { parseDate } from '../../espruino/library/dates/parse';

export function timeIfText(given: unknown): unknown {
  return typeof given === 'string' ? parseDate(given) : given;
}

/** Runs at boot, since any conversion to text may come to a date. Kaluma's zone is always this one. */
export function nameTheZone(): void {
  const { toString } = Date.prototype;
  Date.prototype.toString = function () {
    return toString.call(this).replace(/\+0000$/, '$& (Coordinated Universal Time)');
  };
}
