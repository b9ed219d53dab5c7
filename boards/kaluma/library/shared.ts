/** The stand-ins of Espruino's that are right on any engine. */
export { asMethod } from '../../espruino/library/functions';
export { cbrt } from '../../espruino/library/math';
export { grouped, toExponential, toFixed, toPrecision } from '../../espruino/library/numbers';
export { readSuper, writeSuper } from '../../espruino/library/operators/super';
