import { EXCLUSIVE_RADIO, MOST_NETWORKS } from '../../constants';
import { after, cancel, log, scanNetworks, type Timer } from '../../platform';
import type { NearbyNetwork } from '../../formats/radio';
import { link } from '../access/link';

/** Gets the networks, strongest first, or nothing if the radio did not answer. */
type Listener = (networks?: NearbyNetwork[]) => void;

/** Within the handler's timeout. */
const SCAN_DEADLINE_MS = 8000;

/** Those who ask while a scan is under way share it. */
let running: { _listeners: Listener[]; _found: NearbyNetwork[]; _deadline: Timer } | undefined;
let lastFound: NearbyNetwork[] | undefined;

export function scan(done: Listener): void {
  if (EXCLUSIVE_RADIO && link._offering) done(lastFound);
  else if (running) running._listeners.push(done);
  else start([done]);
}

function start(listeners: Listener[]): void {
  running = { _listeners: listeners, _found: [], _deadline: after(SCAN_DEADLINE_MS, () => finish()) };
  try {
    scanNetworks((network) => {
      if (!running) return;
      if (network) return keepIfStrong(running._found, network);
      cancel(running._deadline);
      finish(running._found);
    });
  } catch (error) {
    log(`pinroute: scan failed: ${error as string}`);
  }
}

function finish(found?: NearbyNetwork[]): void {
  const listeners = running!._listeners;
  running = undefined;
  if (EXCLUSIVE_RADIO) lastFound = found;
  for (const listener of listeners) listener(found);
}

/** A name is listed once, with its strongest signal. Hidden networks have none. */
function keepIfStrong(networks: NearbyNetwork[], network: NearbyNetwork): void {
  if (network.ssid === '') return;
  let index = 0;
  while (index < networks.length && networks[index].ssid !== network.ssid) index++;
  if (index === networks.length || networks[index].rssi < network.rssi) networks[index] = network;
  networks.sort((a, b) => b.rssi - a.rssi);
  if (networks.length > MOST_NETWORKS) networks.pop();
}
