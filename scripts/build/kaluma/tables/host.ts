import type { Choice, Family, StandIn, Use } from '../../built-ins/table';
import { web } from '../../built-ins/tables/web';
import { borrow } from './borrow';

/** Kaluma's own does for text that is written out in ASCII. */
const printer =
  (standIn: string): StandIn =>
  ({ args }) =>
    args?.every((each) => each.isStringLiteral() && !/[^\0-\x7f]/.test(each.node.value)) ? undefined : standIn;

/** With its own label "ascii", Kaluma's leaves bytes as they are. */
const coder =
  (standIn: string): StandIn =>
  (use) => {
    if (use.args?.[0]?.isStringLiteral({ value: 'ascii' })) return undefined;
    return standIn === 'Utf8Decoder' ? (web.globals!.added!.TextDecoder as (use: Use) => Choice)(use) : standIn;
  };

export const host: Family = {
  globals: {
    native: `arguments globalThis undefined JSON btoa console encodeURIComponent
      CHANGE FALLING HIGH HIGH_LEVEL INPUT INPUT_PULLDOWN INPUT_PULLUP LOW LOW_LEVEL OUTPUT RISING SystemError
      __ieee80211dev __netdev analogRead analogWrite attachInterrupt board clearWatch delay delayMicroseconds
      detachInterrupt digitalRead digitalToggle digitalWrite disableInterrupts enableInterrupts global micros millis noTone
      pinMode print process pulseRead pulseWrite require seed setWatch storage tone`,
    mended: {
      TextDecoder: coder('Utf8Decoder'),
      TextEncoder: coder('Utf8Encoder'),
      atob: 'checkedAtob',
      decodeURI: 'decodeUri',
      decodeURIComponent: 'decodeUriPart',
      encodeURI: 'encodeUri',
    },
    added: borrow(web.globals!, 'structuredClone'),
    advice: { ...web.globals!.advice, eval: 'It could not see the minified names.' },
  },
  statics: {
    JSON: { native: 'parse stringify' },
    console: {
      mended: { log: printer('logValues'), error: printer('logProblem') },
      added: {
        ...web.statics!.console.added,
        trace: 'logProblem',
        debug: 'logValues',
        info: 'logValues',
        warn: 'logProblem',
      },
    },
    process: { native: 'arch binding builtin_modules getBuiltinModule memoryUsage platform stdin stdout version' },
  },
};
