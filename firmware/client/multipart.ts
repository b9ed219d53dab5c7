import { encodePercent } from '../text/encode';
import { Pattern } from '../http/patterns';
import { matches, toJson } from '../platform';
import { clientError } from './call';
import type { TypedBody } from './types';

export interface Part {
  name: string;
  value: string;
  /** Makes it a file. */
  filename?: string;
  /** A file's is `application/octet-stream` by default. */
  type?: string;
}

/**
 * A `multipart/form-data` body.
 *
 * @example
 * api.post('/photos', { body: multipart([{ name: 'photo', filename: 'door.jpg', value: bytes }]) });
 */
export function multipart(parts: Part[]): TypedBody {
  const texts = parts.map((part) => `\r\n${headOf(part)}\r\n${part.value}\r\n`);
  let boundary = 'pinroute-part';
  for (let count = 0; texts.some((text) => text.indexOf(boundary) >= 0); count++) boundary = `pinroute-${count}-part`;
  return {
    type: `multipart/form-data; boundary=${boundary}`,
    bytes: `${texts.map((text) => `--${boundary}${text}`).join('')}--${boundary}--\r\n`,
  };
}

function headOf(part: Part): string {
  const type = part.type ?? (part.filename === undefined ? undefined : 'application/octet-stream');
  if (matches(type ?? '', Pattern.NotFieldValue))
    throw clientError('usage', `type ${toJson(type)} has a forbidden byte`);
  const file = part.filename === undefined ? '' : `; filename=${quote(part.filename)}`;
  return `Content-Disposition: form-data; name=${quote(part.name)}${file}\r\n${type === undefined ? '' : `Content-Type: ${type}\r\n`}`;
}

/** As browsers do. */
function quote(text: string): string {
  return `"${encodePercent(text, '["\r\n]')}"`;
}
