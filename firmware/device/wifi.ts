import type { Plugin } from '../http/types';
import { guard } from '../middleware/guard';
import { log, startAccessPoint } from '../platform';
import { readIdentity } from './identity';

export interface WifiOptions {
  /** `false` serves foreign `Host` and `Origin` headers too. */
  guard?: boolean;
}

/**
 * Starts the board's WPA2 access point, with the name and password from `pinroute flash`. It does not wait for the radio.
 *
 * @example
 * serve({ use: [wifi()], routes: { 'GET /': () => 'Hello' } });
 */
export function wifi(options?: WifiOptions): Plugin {
  const identity = readIdentity();
  if (identity) {
    startAccessPoint(identity.name, identity.password, (problem, address) => {
      log(
        `pinroute: ${problem === undefined ? `access point ${identity.name} at ${address}` : `no access point: ${problem}`}`,
      );
    });
  } else {
    log('pinroute: no access point: the board has no password; run pinroute flash');
  }
  return { use: options?.guard === false ? [] : [guard] };
}
