import { randomBytes, randomInt } from 'node:crypto';
import type { Identity, SealRecord } from '../../firmware/formats/records';
import { UserError } from '../user-error';

/** Easy to type on a phone: one case, and no characters that look alike. */
const ALPHABET = 'abcdefghjkmnpqrstuvwxyz23456789';

const randomText = (length: number) => Array.from({ length }, () => ALPHABET[randomInt(ALPHABET.length)]).join('');

/** WPA2 takes 63 characters, but Espruino's access point cuts a key at 62. A header cannot carry outer spaces. */
export function checkPassword(password: string): void {
  if (!/^[!-~][ -~]{6,60}[!-~]$/.test(password)) {
    throw new UserError(
      "The password is also the board's WPA2 key, so it needs 8 to 62 printable ASCII characters, with no space at either end.",
    );
  }
}

/** Whether a host name looks like those that `chooseIdentity` makes, or is that of a board with no identity. */
export function isDefaultName(name: string): boolean {
  return new RegExp(`^pinroute(-[${ALPHABET}]{4})?$`).test(name);
}

/** The identity that the board has stored, or a new one. A new password has 79 bits, and logs every browser out. */
export function chooseIdentity(stored: Identity | undefined, password: string | undefined): Identity {
  if (stored && (password === undefined || password === stored.password)) return stored;
  return {
    ...stored,
    name: stored?.name ?? `pinroute-${randomText(4)}`,
    password: password ?? [4, 4, 4, 4].map(randomText).join('-'),
    token: randomText(20),
  };
}

export function checkSealKey(key: string): void {
  if (!/^[!-~]{32,128}$/.test(key))
    throw new UserError('A key for sealing has 32 to 128 printable ASCII characters, and no space.');
}

/** The count of boots and the salt outlast a change of key, which may be changed back. */
export function chooseSeal(stored: SealRecord | undefined, key: string | undefined): SealRecord {
  const secret = () => randomBytes(16).toString('hex');
  return { salt: secret(), boots: 0, ...stored, key: key ?? stored?.key ?? secret() };
}
