import { networkProblem } from '../firmware/formats/network';
import type { Network } from '../firmware/formats/radio';
import { UserError } from './user-error';

/** Reads `SSID:PASSWORD`, or `SSID` for an open network, into bytes. A colon in the name is written `\:`. */
export function parseNetwork(text: string): Network {
  const [, name, password = ''] = /^((?:\\:|[^:])*)(?::(.*))?$/s.exec(Buffer.from(text).toString('latin1'))!;
  const network = { ssid: name.replaceAll('\\:', ':'), password };
  const problem = networkProblem(network);
  if (problem) throw new UserError(`That network cannot be used: ${problem}. Write it as SSID:PASSWORD.`);
  return network;
}
