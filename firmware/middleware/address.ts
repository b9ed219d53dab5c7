import type { RequestState } from '../http/exchange';
import type { Request } from '../http/types';
import { peerAddress } from '../platform';

export interface ForwardedRequest extends RequestState {
  /** The client's address, by a trusted proxy's word. */
  _forwardedFor?: string;
}

/**
 * The client's IP address: the peer's, or what a trusted proxy says. Undefined where the runtime does not
 * tell, as on Espruino, and once the request is over.
 */
export function clientAddress(req: Request): string | undefined {
  const connection = (req as RequestState)._connection;
  if (connection._response?._request !== req) return undefined;
  return (req as ForwardedRequest)._forwardedFor ?? peerAddress(connection._socket!);
}
