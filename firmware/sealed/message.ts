/** What both sides agree on. `docs/reference/sealed.md` has the protocol. */
import { fromBase64, matches, toBase64 } from '../platform';

export const enum Sealed {
  Version = 'v1',
}

export function requestContext(method: string, target: string, type: string, ticket: string, nonce: string): string {
  return `${method}\n${target}\n${type}\n${ticket}\n${nonce}`;
}

/** With the request's tag, it answers that request and no other. */
export function replyContext(request: string, status: number, type: string, location: string): string {
  return `${toBase64(request.slice(-16))}\n${status}\n${type}\n${location}`;
}

/** The envelope of an empty text goes in the header, since that message may be one that cannot have a body. */
export function envelopeField(text: string, envelope: string): string {
  return text === '' ? toBase64(envelope) : '-';
}

/** `''` if there is none, or if there are two. */
export function findEnvelope(field: string, body: string): string {
  if (field === '-') return body;
  return body === '' && field.length === 64 && matches(field, '^[0-9A-Za-z+/]+$') ? fromBase64(field) : '';
}
