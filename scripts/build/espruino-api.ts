/** What Espruino has beside the standard. Its globals are in `built-ins/tables/espruino.ts`. */
import { words } from './built-ins/table';

/** Built-in modules, which an app may `require`. */
export const ESPRUINO_MODULES = words(
  'Wifi Storage TelnetServer net dgram http tls crypto neopixel heatshrink Flash ESP8266',
);

/** Pins, ports and objects that depend on the board. */
export const BOARD_GLOBAL = /^([AD]\d+|LED\d?|BTN\d?|(I2C|SPI|Serial)\d|ESP32|NodeMCU|Graphics|NRF)$/;
