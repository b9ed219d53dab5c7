/** The stand-ins of Espruino's that are right on any engine. */
export { asMethod } from '../../espruino/library/functions';
export { cbrt } from '../../espruino/library/math';
export { grouped, toExponential, toFixed, toPrecision } from '../../espruino/library/numbers';
