import type { Middleware } from '../http/types';
import { log, milliseconds, toJson } from '../platform';
import { clientAddress } from './address';

export type LogLevel = 'debug' | 'info' | 'warn' | 'error';

export interface RequestLogOptions {
  /** The lowest level that is written. By default `'info'`. */
  level?: LogLevel;
  /** By default the board's log. */
  write?: (this: void, line: string, level: LogLevel) => void;
}

const LEVELS = 'debug info warn error';

/**
 * Writes a line for each reply: `error` from 500 up, `warn` from 400 up, else `info`. Each arrival is `debug`.
 * The query is left out, since it may hold secrets.
 *
 * @example
 * serve({ use: [requestLog({ level: 'warn' })] }); // warn GET "/nope" 404 3 ms
 */
export function requestLog(options?: RequestLogOptions): Middleware {
  const lowest = options?.level ?? 'info';
  if (LEVELS.split(' ').indexOf(lowest) < 0) throw `a log's level is one of: ${LEVELS}`;
  const note = (level: LogLevel, text: string): void => {
    if (LEVELS.indexOf(level) < LEVELS.indexOf(lowest)) return;
    if (options?.write) options.write(`${level} ${text}`, level);
    else log(`${level} ${text}`);
  };

  return (req, res, next) => {
    const start = milliseconds();
    const address = clientAddress(req);
    // Quoted, so that a client cannot forge a line or reach the terminal.
    const request = `${address === undefined ? '' : `${address} `}${req.method} ${toJson(req.path)}`;
    note('debug', request);
    next(() => {
      const code = res.statusCode;
      note(
        code >= 500 ? 'error' : code >= 400 ? 'warn' : 'info',
        `${request} ${code} ${Math.max(0, Math.floor(milliseconds() - start))} ms`,
      );
    });
  };
}
