/** The stand-ins of Espruino's that are right on any engine. */
export { captureNoStack } from '../../espruino/library/errors';
export { asMethod, staticMember } from '../../espruino/library/functions';
export { cbrt, hypot } from '../../espruino/library/powers';
export { grouped, toExponential, toFixed, toPrecision } from '../../espruino/library/number-formats';
export { readSuper, writeSuper } from '../../espruino/library/operators/super';
export { parseDate } from '../../espruino/library/dates/parse';
export {
  dateDayText,
  dateLocale,
  dateLocaleDay,
  dateLocaleTime,
  dateTimeText,
} from '../../espruino/library/dates/text';
export { deepCopy } from '../../espruino/library/web/clone';
export { encodeUri } from '../../espruino/library/web/codes';
export * from '../../espruino/library/web/console';
export { compareTexts } from '../../espruino/library/strings/order';
export * from '../../espruino/library/strings/codes';
