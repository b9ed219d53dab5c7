import {
  createPrivateKey,
  createPublicKey,
  diffieHellman,
  generateKeyPairSync,
  sign,
  verify,
  type KeyObject,
} from 'node:crypto';
import { deriveKeys, type Keyring, type SealKeys } from '../../firmware/sealed/keys';

export interface PublicKeysOptions {
  /** This side's private key, as PEM. */
  own: string;
  /** Public keys, as PEM: for a server those of its clients, and for a client that of its server. */
  peers: string[];
}

const CURVE = 'secp256k1';

function load(create: (pem: string) => KeyObject, pem: string, what: string): KeyObject {
  try {
    const key = create(pem);
    if (key.asymmetricKeyDetails?.namedCurve === CURVE) return key;
  } catch {
    // OpenSSL's message would not say which key it means.
  }
  throw `${what} is no ${CURVE} key in PEM`;
}

/** The same bytes, however its file has written the point. */
function toDer(key: KeyObject): Buffer {
  return createPublicKey({ key: key.export({ format: 'jwk' }), format: 'jwk' }).export({ type: 'spki', format: 'der' });
}

/**
 * Takes the place of a shared key in `sealed()` and `seal()`. Each request has a key of its own, agreed with the
 * server's, and is signed by its client.
 *
 * @example
 * sealed({ key: publicKeys({ own: readFileSync('server.pem', 'utf8'), peers: [readFileSync('client.pub', 'utf8')] }) })
 */
export function publicKeys(options: PublicKeysOptions): SealKeys {
  const own = load(createPrivateKey, options.own, 'the private key');
  const peers = options.peers.map((pem, index) => load(createPublicKey, pem, `peer ${index + 1}`));
  if (peers.length === 0) throw 'publicKeys() needs a peer';
  const ownDer = toDer(createPublicKey(own));
  const transcript = (server: Buffer, fleeting: Buffer, signed: string) =>
    Buffer.concat([Buffer.from('pinroute sealed v1'), server, fleeting, Buffer.from(signed, 'latin1')]);
  // With the client's key in them, no other client can put its own signature on this request.
  const agree = (privateKey: KeyObject, publicKey: KeyObject, client: Buffer) =>
    deriveKeys(Buffer.concat([diffieHellman({ privateKey, publicKey }), client]).toString('latin1'));

  const keyring: Keyring = {
    _offer: () => {
      if (peers.length > 1) throw 'a client has one peer, its server';
      const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: CURVE });
      const fleeting = toDer(publicKey);
      return {
        _keys: agree(privateKey, peers[0], ownDer),
        _prove: (signed) =>
          [ownDer, fleeting, sign('sha256', transcript(toDer(peers[0]), fleeting, signed), own)]
            .map((bytes) => bytes.toString('base64'))
            .join('.'),
      };
    },
    _accept: (proof, signed) => {
      const [client, fleeting, signature] = proof.split('.').map((part) => Buffer.from(part, 'base64'));
      const peer = peers.find((each) => toDer(each).equals(client));
      try {
        if (!peer || !verify('sha256', transcript(ownDer, fleeting, signed), peer, signature)) return undefined;
        return agree(own, createPublicKey({ key: fleeting, type: 'spki', format: 'der' }), client);
      } catch {
        // It is malformed, or of another curve.
        return undefined;
      }
    },
  };
  return keyring;
}
