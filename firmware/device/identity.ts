import { parseJson, readFile } from '../platform';
import { IDENTITY_FILE, IDENTITY_FORMAT, type Identity } from './identity-format';

export function readIdentity(): Identity | undefined {
  try {
    const identity = parseJson(readFile(IDENTITY_FILE) ?? '') as Identity;
    return identity.format === IDENTITY_FORMAT ? identity : undefined;
  } catch {
    return undefined;
  }
}
