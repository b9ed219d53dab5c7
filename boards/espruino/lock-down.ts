/** Closes the ways in that stock Espruino leaves open without a password. This runs before any of the app does. */
import { HAS_RADIO, IS_ESP32, USES_BLUETOOTH } from '../../firmware/constants';
import { BootFile } from '../../firmware/formats/records';
import type { Require } from './api';

declare const require: Require;
declare const process: { env: { BOARD: string; MODULES: string } };
declare const global: { $slot?: number; $trial?: number; $switched?: number };
declare const E: { setConsole(device: string, options: { force: true }): void };
declare const ESP32: { getState(): { BLE: boolean }; enableBLE?(isOn: boolean): void };
declare function print(line: string): void;

// A JavaScript console on port 23, in the builds that have it.
if (/Telnet/.test(process.env.MODULES)) require('TelnetServer').setOptions({ mode: 'off' });

// Espruino starts its open access point only after the boot code. One that the app has started has another name.
if (HAS_RADIO) {
  setTimeout(() => {
    const { authMode, ssid } = require('Wifi').getAPDetails();
    if (authMode === 'open' && /^ESP[_-]/.test(ssid)) require('Wifi').stopAP();
  }, 0);
}

if (IS_ESP32 && /^ESP32/.test(process.env.BOARD) && ESP32.enableBLE) {
  // Or else the console moves to whoever connects by Bluetooth.
  E.setConsole('Serial1', { force: true });
  // Switching restarts the chip and erases the boot code. So a file that runs ahead of that puts it back, along with a
  // trial that is under way, and sees to it that a switch that does not take cannot become a loop.
  if (ESP32.getState().BLE !== USES_BLUETOOTH && global.$slot !== undefined && !global.$switched) {
    print(`pinroute: switching Bluetooth ${USES_BLUETOOTH ? 'on' : 'off'}`);
    require('Storage').write(
      '.bootPowerOn',
      `(s=>{$switched=1;s.write(".bootcde",atob("${btoa(require('Storage').read('.bootcde')!)}"));${
        global.$trial === undefined ? '' : `s.write("${BootFile.Try}","1");`
      }s.erase(".bootPowerOn")})(require("Storage"))`,
    );
    ESP32.enableBLE(USES_BLUETOOTH);
  }
}
