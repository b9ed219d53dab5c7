import { StationEvent, type NearbyNetwork, type Network } from '../../firmware/formats/radio';
import { toUtf8 } from '../standard/json';
import type { ScanResult, WifiDriver } from './api';
import { restoreLed } from './pins';
import { closeAll, dropPeers, holdingRequests, openListeners, ownAddress } from './sockets';
import { after, every } from './timers';

declare const __ieee80211dev: WifiDriver;

/** The driver does not tell when the link is lost. */
const LINK_CHECK_MS = 1000;

let report: (event: StationEvent, address?: string) => void;
let wasJoined = false;
let isOffering = false;

export function openRadio(listener: typeof report): void {
  report = listener;
  every(LINK_CHECK_MS, () => {
    if (!wasJoined || isOnNetwork()) return;
    wasJoined = false;
    report(StationEvent.Disconnected);
  });
}

export function isRadioOpen(): boolean {
  return report !== undefined;
}

/** Kaluma cannot set one. */
export function setHostname(_name: string): void {}

export function joinNetwork({ ssid, password }: Network): void {
  // A new address makes lwIP free their blocks, with no word of it.
  dropPeers();
  __ieee80211dev.connect({ ssid, password: password === '' ? undefined : password });
  wasJoined = __ieee80211dev.errno === 0;
  if (wasJoined) {
    openListeners();
    return report(StationEvent.Joined, ownAddress());
  }
  // It gives no reason, so a network that can be seen is taken to have refused the password.
  const isInRange = scan()?.some((network) => nameOf(network) === ssid);
  if (isInRange !== undefined) report(isInRange ? StationEvent.WrongPassword : StationEvent.NotFound);
}

/** Nothing is done inside the callback, where the driver would swallow an error. */
function scan(): ScanResult[] | undefined {
  let found: ScanResult[] | undefined;
  holdingRequests(() => __ieee80211dev.scan((_errno, networks) => (found = networks)));
  return found;
}

export function leaveNetwork(): void {
  wasJoined = false;
  __ieee80211dev.disconnect();
}

export function isOnNetwork(): boolean {
  __ieee80211dev.get_connection();
  return __ieee80211dev.errno === 0;
}

/** The driver hands a name over as characters, and what is not UTF-8 as nonsense. */
function nameOf({ ssid }: ScanResult): string {
  try {
    return toUtf8(ssid);
  } catch {
    return '';
  }
}

/** In a turn of its own, since it runs the network's callbacks while it blocks. */
export function scanNetworks(found: (network?: NearbyNetwork) => void): void {
  after(0, () => {
    const networks = scan();
    if (!networks) return;
    for (const network of networks)
      found({ ssid: nameOf(network), rssi: network.rssi, open: network.security === 'OPEN' });
    found();
  });
}

export function startAccessPoint(ssid: string, password: string): void {
  __ieee80211dev.ap_mode({ ssid, password });
  const { errno } = __ieee80211dev;
  isOffering = errno === 0;
  if (isOffering) return openListeners();
  closeAll();
  restoreLed();
  throw `the access point did not start (error ${errno}); unplug the board and plug it in again`;
}

export function stopAccessPoint(): void {
  if (!isOffering) return;
  isOffering = false;
  closeAll();
  __ieee80211dev.disable_ap_mode();
  restoreLed();
}
