import { hkdf } from './envelope';

/** What `publicKeys()` returns. */
export interface SealKeys {
  readonly _accept: object;
}

/** Each direction has its own, so that no request can pass for a reply. */
export interface Keys {
  readonly _request: string;
  readonly _reply: string;
}

/** How two sides come by their keys. `signed` is all that a request has sealed. */
export interface Keyring extends SealKeys {
  readonly _offer: (this: void) => { _keys: Keys; _prove: (this: void, signed: string) => string };
  readonly _accept: (this: void, proof: string, signed: string) => Keys | undefined;
}

const SHORTEST_KEY = 32;

export function deriveKeys(secret: string): Keys {
  const bytes = hkdf(secret, '', 'pinroute sealed v1', 96);
  return { _request: bytes.substring(0, 48), _reply: bytes.substring(48) };
}

export function keyringFor(key: string | SealKeys): Keyring {
  if (typeof key === 'object') return key as Keyring;
  if (typeof key !== 'string' || key.length < SHORTEST_KEY)
    throw `a key for sealing has at least ${SHORTEST_KEY} characters`;
  const keys = deriveKeys(key);
  return { _offer: () => ({ _keys: keys, _prove: () => '-' }), _accept: () => keys };
}
