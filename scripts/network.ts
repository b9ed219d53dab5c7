import { networkProblem } from '../firmware/formats/network';
import type { Network } from '../firmware/formats/radio';
import type { Board } from './boards';
import { UserError } from './user-error';

/**
 * Reads `SSID:PASSWORD`, or `SSID` for an open network, into bytes. A colon in the name is written `\:`.
 * Without a runtime that must join it, it may be any network that a router can offer.
 */
export function parseNetwork(text: string, runtime?: Board['runtime']): Network {
  const [, name, password = ''] = /^((?:\\:|[^:])*)(?::(.*))?$/s.exec(Buffer.from(text).toString('latin1'))!;
  const network = { ssid: name.replaceAll('\\:', ':'), password };
  const problem = networkProblem(network, runtime === 'espruino');
  if (problem) throw new UserError(`That network cannot be used: ${problem}. Write it as SSID:PASSWORD.`);
  return network;
}
