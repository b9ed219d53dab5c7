/** The build swaps these in for the declared platform, so here the compiler checks that they fit. */
import type * as Declared from '../firmware/platform';
import type * as Espruino from './espruino/platform';
import type * as NodeBytes from './node/bytes';

type Fits<Given extends Wanted, Wanted> = Given;

export type Checks = [
  Fits<typeof Espruino, typeof Declared>,
  Fits<typeof NodeBytes, Pick<typeof Declared, keyof typeof NodeBytes>>,
];
