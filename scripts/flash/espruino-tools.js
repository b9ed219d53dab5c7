// EspruinoTools, the official uploader. As a dependency it would bring Bluetooth and WebRTC stacks that need a
// compiler, so it is a development dependency, and the package carries a copy of the files that are used.
import { cpSync, existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const folder = (path) => fileURLToPath(new URL(`../../${path}/`, import.meta.url));
const installed = folder('node_modules/espruino');
const copy = folder('vendor/espruino');

/** Its serial core. The plug-ins, which look things up on the web, are never loaded. */
const FILES = ['espruino.js', 'core/config.js', 'core/utils.js', 'core/serial.js'];

export function toolFiles() {
  return FILES.map((file) => (existsSync(copy) ? copy : installed) + file);
}

export function copyTools() {
  if (!existsSync(installed)) return;
  for (const file of [...FILES, 'LICENSE']) cpSync(installed + file, copy + file);
}
