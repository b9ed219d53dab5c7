/** The board's place on the air. `station.ts` changes it; the guards and the portal only look. */
import { HOSTNAME } from '../../constants';
import { isOnNetwork } from '../../platform';
import type { Topic } from '../common/events';
import type { Identity } from '../../formats/records';
import { loadSettings } from '../../storage/settings';

export const enum LinkState {
  AccessPoint = 'ap',
  Joining = 'joining',
  Joined = 'joined',
}

interface Link extends Topic {
  _state: LinkState;
  /** Counts up whenever all callers must show their password again. */
  _trust: number;
  /** The access point is up. */
  _offering?: boolean;
  /** Somebody has been let in through the access point since this was last cleared. */
  _portalUsed?: boolean;
  /** Tells the radio that the password, which is the access point's key, has changed. */
  _renewKey?: (this: void) => void;
}

export const link: Link = { _trust: 2, _state: LinkState.AccessPoint };

let loaded: Identity | undefined;

/** @resident */
export function identity(): Identity | undefined {
  return (loaded ??= loadSettings('id'));
}

export function hostname(): string {
  return HOSTNAME === '' ? (identity()?.name ?? 'pinroute') : HOSTNAME;
}

/**
 * Whether the access point is the only way in. A socket does not tell which interface it came from. The
 * driver is asked too, since it may join a network before it says so, or without having been asked to.
 * @resident
 */
export function isAlone(): boolean {
  return link._state === LinkState.AccessPoint && !isOnNetwork();
}

export function isPortal(): boolean {
  return link._offering === true && link._state !== LinkState.Joined;
}
