import { attachmentOf, reject, type PluginState, type RequestState, type ResponseState } from '../http/exchange';
import { findHeader } from '../http/header';
import { Flag } from '../http/parser-state';
import type { Middleware, Plugin } from '../http/types';
import { enclose, open } from './envelope';
import { newTicket, sealRecord, spendTicket } from './fresh';
import { keyringFor, type Keyring, type SealKeys } from './keys';
import { envelopeField, findEnvelope, replyContext, requestContext, Sealed } from './message';

export interface SealedRequest extends RequestState {
  /** It came sealed, and so from somebody who has the key. */
  _isSealed?: Flag;
}

export interface SealedOptions {
  /** By default the key that `flash` has made for this board. */
  key?: string | SealKeys;
  /** Lets plain requests through too, such as a browser's. */
  optional?: boolean;
}

/**
 * Opens sealed requests for their handlers, and seals the replies. A sealed request needs no password. In a
 * `group`, it holds for that group only.
 *
 * @example
 * serve({ use: [sealed(), gpio(), wifi()] });
 */
export function sealed(options?: SealedOptions): Plugin {
  const keyring = keyringFor(options?.key ?? sealRecord().key);
  const isOptional = options?.optional === true;
  const middleware: Middleware = (req, res) => {
    const header = req.header('sealed');
    if (header === Sealed.Version && req.method === 'OPTIONS') {
      return res.status(204).header('Sealed', `${Sealed.Version} ${newTicket()}`).send();
    }
    if (header !== undefined) unseal(keyring, header.split(' '), req as RequestState, res as ResponseState);
    else if (!isOptional) reject(403, 'this route takes only sealed requests');
    return middleware;
  };
  const plugin: PluginState = { _early: [middleware] };
  return plugin;
}

function unseal(keyring: Keyring, fields: string[], req: SealedRequest, res: ResponseState): void {
  const connection = req._connection;
  if (fields.length !== 5 || fields[0] !== Sealed.Version) reject(400, 'the Sealed header is not that of v1');
  // Its handler would get bytes that nobody has checked.
  if (connection._attached?._input) reject(400, 'an upload in pieces cannot be sealed');
  const target = req._url ?? req.path;
  const context = requestContext(req.method, target, req.header('content-type') ?? '', fields[1], fields[2]);
  const envelope = findEnvelope(fields[3], req._body);
  const keys = keyring._accept(fields[4], `${context}\n${envelope}`);
  const text = keys && open(keys._request, context, envelope);
  if (text === undefined) reject(403, 'the seal is broken, or was made with another key');
  if (!spendTicket(fields[1])) reject(403, "the seal's ticket is spent, too old, or from before a restart");

  req._body = text;
  req._isSealed = Flag.On;
  attachmentOf(connection)._rewrite = (type, body, isWhole) => {
    if (!isWhole) throw 'a streamed reply cannot be sealed';
    const code = res.statusCode;
    const content = req.method === 'HEAD' || code === 204 || code === 304 ? '' : body;
    const location = findHeader(`\n${res._headers ?? ''}`, 'location') ?? '';
    const reply = enclose(keys!._reply, replyContext(envelope, code, content === '' ? '' : type, location), content);
    res.header('Sealed', `${Sealed.Version} ${envelopeField(content, reply)}`);
    return content === '' ? '' : reply;
  };
}
