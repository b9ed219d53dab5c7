import type { Family, StandIn } from '../../built-ins/table';

/** Kaluma's own does for text that is written out in ASCII. */
const printer =
  (standIn: string): StandIn =>
  ({ args }) =>
    args?.every((each) => each.isStringLiteral() && !/[^\0-\x7f]/.test(each.node.value)) ? undefined : standIn;

export const host: Family = {
  globals: {
    native: `arguments globalThis undefined JSON atob btoa console decodeURIComponent encodeURIComponent
      CHANGE FALLING HIGH HIGH_LEVEL INPUT INPUT_PULLDOWN INPUT_PULLUP LOW LOW_LEVEL OUTPUT RISING SystemError
      __ieee80211dev __netdev analogRead analogWrite attachInterrupt board clearWatch delay delayMicroseconds
      detachInterrupt digitalRead digitalToggle digitalWrite disableInterrupts enableInterrupts global micros millis noTone
      pinMode print process pulseRead pulseWrite require seed setWatch storage tone
      Date TextDecoder TextEncoder decodeURI encodeURI`,
    advice: { eval: 'It could not see the minified names.', Buffer: 'Strings are bytes there.' },
  },
  statics: {
    JSON: { native: 'parse stringify' },
    console: {
      mended: { log: printer('logValues'), error: printer('logProblem') },
      added: { debug: 'logValues', info: 'logValues', warn: 'logProblem' },
    },
    process: { native: 'arch binding builtin_modules getBuiltinModule memoryUsage platform stdin stdout version' },
  },
};
