/** What Espruino has and lacks. A test holds these lists against the real interpreter. */

const words = (list: string) => list.trim().split(/\s+/);

/** Built-in modules, which an app may `require`. */
export const ESPRUINO_MODULES = words(
  'Wifi Storage TelnetServer net dgram http tls crypto neopixel heatshrink Flash ESP8266',
);

export const GLOBALS = words(`
  Array ArrayBuffer Boolean DataView Date Error Float32Array Float64Array Function Infinity Int8Array Int16Array
  Int32Array JSON Math NaN Number Object Promise ReferenceError RegExp String SyntaxError TypeError Uint8Array
  Uint8ClampedArray Uint16Array Uint24Array Uint32Array arguments atob btoa clearInterval clearTimeout console
  decodeURIComponent encodeURIComponent globalThis isFinite isNaN parseFloat parseInt setInterval setTimeout undefined
  E HIGH I2C LOW Modules OneWire Pin SPI Serial analogRead analogWrite changeInterval clearWatch digitalPulse
  digitalRead digitalWrite getPinMode getSerial getTime global load peek8 peek16 peek32 pinMode poke8 poke16 poke32
  print process require reset setTime setWatch shiftOut`);

/** Pins, ports and objects that depend on the board. */
export const BOARD_GLOBAL = /^([AD]\d+|LED\d?|BTN\d?|(I2C|SPI|Serial)\d|ESP32|NodeMCU|Graphics|NRF)$/;

export const STATIC_MEMBERS: Record<string, string[] | undefined> = {
  Array: words('prototype isArray'),
  Date: words('prototype now parse'),
  Math: words(`E LN2 LN10 LOG2E LOG10E PI SQRT1_2 SQRT2 abs acos asin atan atan2 ceil clip cos exp floor log max min pow
    randInt random round sign sin sqrt tan wrap`),
  Number: words('prototype MAX_VALUE MIN_VALUE NEGATIVE_INFINITY NaN POSITIVE_INFINITY'),
  Object: words(`prototype assign create defineProperties defineProperty entries fromEntries getOwnPropertyDescriptor
    getOwnPropertyDescriptors getOwnPropertyNames getPrototypeOf keys setPrototypeOf values`),
  Promise: words('prototype all reject resolve'),
  String: words('prototype fromCharCode'),
};

/** Standard methods that no array, string, number, date or promise has there. */
export const MISSING_METHODS = words(`
  at codePointAt copyWithin entries finally findLast findLastIndex flat flatMap keys localeCompare matchAll normalize
  reduceRight search toExponential toLocaleDateString toLocaleLowerCase toLocaleString toLocaleTimeString
  toLocaleUpperCase toPrecision toReversed toSorted toSpliced trimEnd trimStart values with`);
