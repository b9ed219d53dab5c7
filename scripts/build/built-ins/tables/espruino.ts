import type { Family } from '../table';

export const espruino: Family = {
  globals: {
    native: `arguments globalThis undefined E HIGH I2C LOW Modules OneWire Pin SPI Serial analogRead analogWrite
    clearWatch digitalPulse digitalRead digitalWrite getPinMode getSerial getTime global load peek8 peek16 peek32 pinMode
    poke8 poke16 poke32 print process require reset setTime setWatch shiftOut Uint24Array`,
    advice: { eval: 'It could not see the minified names.' },
  },
};
