import { ContentType } from '../http/response';
import type { Response } from '../http/types';
import { openWriter, put, type Writer, type WriterOptions } from './reply';

export interface Stream extends Writer {
  /** Returns false if the client is slow or gone. Write more when `ready` is called. */
  write(bytes: string): boolean;
}

/**
 * Starts a reply whose length is not known yet. Set its status and headers first.
 *
 * @example
 * 'GET /count': (req, res) => {
 *   let n = 0;
 *   stream(res, { ready: (out) => (n < 1000 ? out.write(`${n++}\n`) : out.end()) });
 * }
 */
export function stream(res: Response, options?: WriterOptions<Stream>): Stream {
  return openWriter<Stream>(res, ContentType.Text, { write }, options);
}

function write(this: Writer, bytes: string): boolean {
  return put(this, `${bytes}`);
}
