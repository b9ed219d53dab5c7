import { clientError, headerOf, isHome, withHeader, type Call, type Layer, type ReplyState } from '../client/call';
import type { ClientPlugin } from '../client/types';
import { toJson } from '../platform';
import { enclose, open } from './envelope';
import { newNonce } from './fresh';
import { keyringFor, type SealKeys } from './keys';
import { envelopeField, findEnvelope, replyContext, requestContext, Sealed } from './message';

/**
 * Seals each request with the other side's key, and takes only replies that are sealed with it.
 *
 * @example
 * const gate = client({ base: 'http://192.168.1.20', use: [seal(GATE_KEY)] });
 */
export function seal(key: string | SealKeys): ClientPlugin {
  const keyring = keyringFor(key);
  const layer: Layer = {
    // A refusal could be forged, so nothing is ever sent again with a new ticket: it might be done twice.
    _send: (call, done, next) => {
      if (!isHome(call)) throw clientError('seal', `the key is not for ${call._url._origin}`);
      next(askForTicket(call), (answer) => {
        const ticket = sealOf(answer);
        const nonce = newNonce();
        const text = call._body ?? '';
        const offer = keyring._offer();
        const context = requestContext(
          call._method,
          call._url._target,
          headerOf(call, 'content-type') ?? '',
          ticket,
          nonce,
        );
        const envelope = enclose(offer._keys._request, context, text);
        const proof = offer._prove(`${context}\n${envelope}`);
        const request = withHeader(
          call,
          'Sealed',
          `${Sealed.Version} ${ticket} ${nonce} ${envelopeField(text, envelope)} ${proof}`,
        );
        request._to = undefined;
        if (text !== '') request._body = envelope;
        next(request, (reply) => {
          reply._body = openReply(offer._keys._reply, envelope, reply);
          done(reply);
        });
      });
    },
  };
  return layer;
}

function askForTicket(call: Call): Call {
  const probe = withHeader(call, 'Sealed', Sealed.Version);
  probe._method = 'OPTIONS';
  probe._body = probe._to = undefined;
  return probe;
}

function sealOf(reply: ReplyState): string {
  const fields = (reply.header('sealed') ?? '').split(' ');
  if (fields.length === 2 && fields[0] === Sealed.Version) return fields[1];
  throw clientError('seal', `the reply is not sealed: ${reply.status} ${toJson(reply._body.substring(0, 100))}`);
}

function openReply(key: string, request: string, reply: ReplyState): string {
  if (reply._overLimit !== undefined)
    throw clientError('limit', `the sealed reply is over the limit of ${reply._overLimit} bytes`);
  const field = sealOf(reply);
  const type = field === '-' ? (reply.header('content-type') ?? '') : '';
  const context = replyContext(request, reply.status, type, reply.header('location') ?? '');
  const text = open(key, context, findEnvelope(field, reply._body));
  if (text === undefined) throw clientError('seal', "the reply's seal is broken");
  return text;
}
