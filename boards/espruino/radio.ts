import { EXCLUSIVE_RADIO, HAS_RADIO, IS_ESP32 } from '../../firmware/constants';
import { StationEvent, type NearbyNetwork, type Network } from '../../firmware/formats/radio';
import type { Require } from './api';
import { idleStation, keepDriverFromMdns, releaseDetails } from './esp32-radio';

declare const require: Require;

let report: (event: StationEvent, address?: string) => void;
let fixedAddress: { ip: string; gw?: string; netmask?: string } | undefined;

export function openRadio(listener: typeof report): void {
  const wifi = require('Wifi');
  report = listener;
  wifi.on('associated', applyFixedAddress);
  wifi.on('connected', onConnected);
  wifi.on('disconnected', onDisconnected);
  if (!IS_ESP32) return;
  for (const event of ['associated', 'connected', 'disconnected', 'sta_joined', 'sta_left'] as const)
    wifi.on(event, releaseDetails);
}

/** An ESP32 must go without: see `keepDriverFromMdns`. */
export function setHostname(name: string): void {
  if (!IS_ESP32) require('Wifi').setHostname(name);
}

/** Nothing but a restart brings DHCP back after this, so it waits until the password has proved right. */
function applyFixedAddress(): void {
  if (fixedAddress) require('Wifi').setIP(fixedAddress, () => undefined);
}

function onConnected(details: { ip: string }): void {
  report(StationEvent.Joined, details.ip);
}

/** An ESP32 tells of a failure only here, by its reason code. An ESP8266 gives names here, and the wrong ones. */
function onDisconnected(details: { reason: string }): void {
  const isRefused = /^2$|^15$|^202$|^204$/.test(details.reason);
  report(
    isRefused
      ? StationEvent.WrongPassword
      : details.reason === '201'
        ? StationEvent.NotFound
        : StationEvent.Disconnected,
  );
}

export function joinNetwork(network: Network): void {
  fixedAddress = network.ip ? { ip: network.ip, gw: network.gateway, netmask: network.netmask } : undefined;
  if (IS_ESP32) {
    keepDriverFromMdns();
    // No callback: the driver would still hold it after a reset, and then unlock whatever has taken its place.
    return require('Wifi').connect(network.ssid, { password: network.password });
  }
  require('Wifi').connect(network.ssid, { password: network.password }, (error) => {
    if (error === 'no_ap_found') report(StationEvent.NotFound);
    if (error === 'bad_password' || error === 'auth_expire') report(StationEvent.WrongPassword);
  });
}

export function leaveNetwork(): void {
  require('Wifi').disconnect();
}

/** @resident */
export function isOnNetwork(): boolean {
  if (!HAS_RADIO) return false;
  const status = require('Wifi').getStatus();
  return status.station === 'connected' || accessPointSecurity(status.mode) === 'open';
}

/** @resident */
function accessPointSecurity(mode: string): string | false {
  return /ap/i.test(mode) && require('Wifi').getAPDetails().authMode;
}

export function scanNetworks(found: (network?: NearbyNetwork) => void): void {
  require('Wifi').scan((networks) => {
    // Each is let go as soon as it is read, since a crowded street's list takes much of an ESP8266's memory.
    for (let network; (network = networks.pop());) {
      found({ ssid: network.ssid, rssi: network.rssi, open: network.authMode === 'open' });
    }
    found();
  });
}

export function startAccessPoint(ssid: string, password: string): void {
  if (EXCLUSIVE_RADIO) idleStation();
  require('Wifi').startAP(ssid, { authMode: 'wpa2', password });
  // The driver only prints a failure, and may leave its own open network up.
  if (accessPointSecurity(require('Wifi').getStatus().mode) === 'wpa2') return;
  stopAccessPoint();
  throw 'the radio did not start it';
}

export function stopAccessPoint(): void {
  require('Wifi').stopAP();
}
