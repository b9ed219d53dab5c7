import { randomInt } from 'node:crypto';
import { IDENTITY_FORMAT, type Identity } from '../../firmware/device/identity-format';
import { UserError } from '../user-error';

/** Easy to type on a phone: one case, and no characters that look alike. */
const ALPHABET = 'abcdefghjkmnpqrstuvwxyz23456789';

const randomText = (length: number) => Array.from({ length }, () => ALPHABET[randomInt(ALPHABET.length)]).join('');

/** WPA2 takes 63 characters, but Espruino's access point cuts a key at 62. */
export function checkPassword(password: string): void {
  if (!/^[ -~]{8,62}$/.test(password)) {
    throw new UserError("The password is also the board's WPA2 key, so it needs 8 to 62 printable ASCII characters.");
  }
}

/** The identity that the board has stored, with whatever it lacks made anew. A new password has 79 bits. */
export function chooseIdentity(stored: string | undefined, password: string | undefined): Identity {
  const old = parse(stored);
  if (old.format !== undefined && old.format !== IDENTITY_FORMAT) {
    throw new UserError('This board was set up by a newer pinroute. Update pinroute, and flash again.');
  }
  return {
    ...old,
    format: IDENTITY_FORMAT,
    name: old.name ?? `pinroute-${randomText(4)}`,
    password: password ?? old.password ?? [4, 4, 4, 4].map(randomText).join('-'),
  };
}

/** A file that does not parse was cut off while it was first written, before anybody was told the password. */
function parse(stored: string | undefined): Partial<Identity> {
  try {
    return (JSON.parse(stored ?? '') as Partial<Identity> | null) ?? {};
  } catch {
    return {};
  }
}
