/**
 * The Wi-Fi state machine. It has one timer, so each step cancels whatever was to follow the last.
 *
 *   ap --- saved network, after a back-off, or a trial ---> joining --- address ---> joined
 *   ap <-- wrong password, not found, or our deadline ----- joining <-- link lost --- joined
 */
import { EXCLUSIVE_RADIO, HAS_MDNS, MDNS_PORT, RADIO_BLOCKS } from '../../constants';
import {
  after,
  cancel,
  isOnNetwork,
  joinNetwork,
  leaveNetwork,
  log,
  openRadio,
  setHostname,
  startAccessPoint,
  stopAccessPoint,
  toJson,
  type Timer,
} from '../../platform';
import { announce, event } from '../common/events';
import { ACCESS_POINT_ADDRESS } from '../../formats/records';
import { hostname, identity, link, LinkState } from '../access/link';
import { serveNames } from './names';
import { isSwitchDue } from '../pins/outputs';
import { StationEvent, type Network } from '../../formats/radio';
import { scan } from './scan';
import { loadSettings, saveSettings } from '../../storage/settings';

/** For a reply to go out before the radio changes, and for the driver's last events to come in after it has. */
const SETTLE_MS = 500;
const JOIN_DEADLINE_MS = 20000;
const FIRST_RETRY_MS = 15000;
const LONGEST_RETRY_MS = 120000;
/** Joining moves or ends the access point, so a retry waits until the portal has been unused for this long. */
const PORTAL_QUIET_MS = 120000;
/** For the page to show the new address. */
const ACCESS_POINT_LINGER_MS = 60000;
const LINK_CHECK_MS = 60000;

let timer: Timer | undefined;
let retryMs = FIRST_RETRY_MS;
/** The network that the driver has been asked for, until it answers. */
let attempt: Network | undefined;
/** A network on trial is saved only once it has been joined. */
let onTrial = false;
/** The board was on its saved network when the trial began. */
let returnsAtOnce = false;
let ssid: string | undefined;
let address: string | undefined;
/** Why the last trial failed. It outlasts the return to the saved network, so that it can be read there. */
let trialError: string | undefined;
let error: string | undefined;

export function startStation(): void {
  link._event = linkEvent;
  link._renewKey = renewKey;
  openRadio(onStation);
  setHostname(hostname());
  // An earlier program may have saved a network, which Espruino joins by itself, or left its own open.
  leaveNetwork();
  stopAccessPoint();
  joinSaved();
}

export function describeLink(): unknown {
  return {
    state: link._state,
    ssid,
    ip: link._state === LinkState.AccessPoint ? ACCESS_POINT_ADDRESS : address,
    error: trialError ?? error,
    hostname: HAS_MDNS ? `${hostname()}.local` : undefined,
    exclusive: EXCLUSIVE_RADIO ? true : undefined,
  };
}

function linkEvent(): string {
  return event('wifi', toJson(describeLink()));
}

export function tryNetwork(network: Network): void {
  returnsAtOnce = link._state === LinkState.Joined || (onTrial && returnsAtOnce);
  trialError = error = undefined;
  join(network, true);
}

export function forgetNetwork(): void {
  // Twice, so that neither file holds the old password.
  saveSettings('wifi', {});
  saveSettings('wifi', {});
  ssid = attempt = trialError = error = undefined;
  onTrial = false;
  log('pinroute: network forgotten');
  if (link._state !== LinkState.AccessPoint) enter(LinkState.Joining);
  else announce(link);
  leaveThen(() => offerAccessPoint());
}

function next(ms: number, step: () => void): void {
  if (timer) cancel(timer);
  timer = after(ms, () => {
    // This takes over if the step ends without naming the next. On an ESP32, the driver's task can make any code throw.
    timer = undefined;
    next(LINK_CHECK_MS, () => checkLink());
    // The step may hold every timer up, and a pulse must end on time.
    if (RADIO_BLOCKS && isSwitchDue()) next(SETTLE_MS, step);
    else step();
  });
}

/** An event that comes while the interpreter collects its garbage is lost, so the driver is asked now and then. */
function checkLink(): void {
  const awaitsSetUp = link._state === LinkState.AccessPoint && link._offering && ssid === undefined;
  if (link._state === LinkState.Joined ? !isOnNetwork() : !awaitsSetUp) joinSaved();
}

function enter(state: LinkState, ip?: string): void {
  link._state = state;
  link._trust++;
  if (MDNS_PORT !== 0 && ip !== address) serveNames(ip);
  address = ip;
  announce(link);
}

/** The state stays as it is until the board has surely left, so that the password is asked for until then. */
function leaveThen(step: () => void): void {
  attempt = undefined;
  next(SETTLE_MS, () => {
    next(SETTLE_MS, step);
    leaveNetwork();
  });
}

function joinSaved(): void {
  const network = loadSettings('wifi')?.network;
  if (network) join(network, false);
  else offerAccessPoint();
}

function join(network: Network, isTrial: boolean): void {
  onTrial = isTrial;
  ssid = network.ssid;
  enter(LinkState.Joining);
  leaveThen(() => {
    attempt = network;
    next(JOIN_DEADLINE_MS, () => onFailure('no answer from'));
    if (EXCLUSIVE_RADIO) withdrawAccessPoint();
    joinNetwork(network);
  });
}

function onStation(what: StationEvent, ip: string | undefined): void {
  if (attempt) {
    if (what === StationEvent.Joined) onJoined(attempt, ip);
    if (what === StationEvent.WrongPassword) onFailure('wrong password for');
    if (what === StationEvent.NotFound) onFailure('cannot find');
  } else if (link._state === LinkState.Joined) {
    if (what === StationEvent.Joined) enter(LinkState.Joined, ip);
    else joinSaved();
  } else if (what === StationEvent.Joined) {
    // Nobody asked for this one.
    leaveNetwork();
  }
}

function onJoined(network: Network, ip: string | undefined): void {
  const isNew = onTrial;
  attempt = undefined;
  onTrial = link._portalUsed = false;
  retryMs = FIRST_RETRY_MS;
  error = network.ip === undefined || network.ip === ip ? undefined : 'the radio did not take the fixed address';
  next(ACCESS_POINT_LINGER_MS, () => withdrawAccessPoint());
  // A driver need not have kept a name that it was given before its station had started.
  setHostname(hostname());
  enter(LinkState.Joined, ip);
  if (isNew) saveSettings('wifi', { network });
  log(`pinroute: joined ${toJson(network.ssid)} at ${ip}`);
}

function onFailure(cause: string): void {
  const problem = `${cause} "${ssid}"`;
  const returns = onTrial && returnsAtOnce;
  if (onTrial) trialError = problem;
  else error = problem;
  onTrial = false;
  log(`pinroute: not joined: ${cause} ${toJson(ssid)}`);
  leaveThen(() => (returns ? joinSaved() : offerAccessPoint()));
}

function offerAccessPoint(): void {
  const id = identity();
  ssid = loadSettings('wifi')?.network?.ssid;
  enter(LinkState.AccessPoint);
  if (ssid !== undefined) {
    next(retryMs, () => retry());
    retryMs = retryMs * 2 > LONGEST_RETRY_MS ? LONGEST_RETRY_MS : retryMs * 2;
  }
  if (!id) return log('pinroute: no access point: the board has no password; run pinroute flash');
  if (link._offering) return;

  const start = () => {
    if (link._state !== LinkState.AccessPoint) return;
    try {
      startAccessPoint(id.name, id.password);
    } catch (problem) {
      log(`pinroute: no access point: ${problem as string}`);
      return next(FIRST_RETRY_MS, () => joinSaved());
    }
    link._offering = true;
    log(`pinroute: access point ${id.name} at ${ACCESS_POINT_ADDRESS}`);
  };
  // Such a radio cannot scan later, while its access point is up.
  if (EXCLUSIVE_RADIO) scan(start);
  else start();
}

function withdrawAccessPoint(): void {
  if (link._offering) stopAccessPoint();
  link._offering = false;
}

/** The access point asks for no password, so it must not stay up with the old key. */
function renewKey(): void {
  after(SETTLE_MS, () => {
    if (!link._offering) return;
    withdrawAccessPoint();
    if (link._state === LinkState.AccessPoint) next(SETTLE_MS, () => offerAccessPoint());
  });
}

function retry(): void {
  if (link._portalUsed) next(PORTAL_QUIET_MS, () => retry());
  else joinSaved();
  link._portalUsed = false;
}
