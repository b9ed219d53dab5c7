import { HAS_RADIO } from '../../firmware/constants';
import { StationEvent, type NearbyNetwork, type Network } from '../../firmware/device/radio';
import type { Require } from './api';

declare const require: Require;

let report: (event: StationEvent, address?: string) => void;
let fixedAddress: { ip: string; gw?: string; netmask?: string } | undefined;

export function openRadio(listener: typeof report): void {
  const wifi = require('Wifi');
  report = listener;
  wifi.on('associated', applyFixedAddress);
  wifi.on('connected', onConnected);
  wifi.on('disconnected', onDisconnected);
}

export function setHostname(name: string): void {
  require('Wifi').setHostname(name);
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
  require('Wifi').connect(network.ssid, { password: network.password }, (error) => {
    if (error === 'no_ap_found') report(StationEvent.NotFound);
    if (error === 'bad_password' || error === 'auth_expire') report(StationEvent.WrongPassword);
  });
}

export function leaveNetwork(): void {
  require('Wifi').disconnect();
}

export function isOnNetwork(): boolean {
  return HAS_RADIO && require('Wifi').getStatus().station === 'connected';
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
  require('Wifi').startAP(ssid, { authMode: 'wpa2', password });
}

export function stopAccessPoint(): void {
  require('Wifi').stopAP();
}
