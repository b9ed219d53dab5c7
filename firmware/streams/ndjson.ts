import type { Response } from '../http/types';
import { toJson } from '../platform';
import { openWriter, put, type Writer, type WriterOptions } from './reply';

export interface JsonLines extends Writer {
  /** Returns false if the client is slow or gone. */
  send(value: unknown): boolean;
}

/**
 * Starts a reply with one JSON value on each line.
 *
 * @example
 * const lines = ndjson(res);
 * lines.send({ celsius: 21 });
 */
export function ndjson(res: Response, options?: WriterOptions<JsonLines>): JsonLines {
  return openWriter<JsonLines>(res, 'application/x-ndjson', { send }, options);
}

function send(this: Writer, value: unknown): boolean {
  return put(this, `${value === undefined ? 'null' : toJson(value)}\n`);
}
