/** The build swaps these in for the declared platform, so here the compiler checks that they fit. */
import type * as Declared from '../firmware/platform';
import type * as Espruino from './espruino/platform';
import type * as Pins from './espruino/pins';
import type * as Programs from './espruino/programs';
import type * as Radio from './espruino/radio';
import type * as Kaluma from './kaluma/platform';
import type * as Node from './node/platform';

type Fits<Given extends Wanted, Wanted> = Given;

export type Checks = [
  Fits<typeof Espruino, typeof Declared>,
  Fits<typeof Kaluma, Omit<typeof Declared, keyof typeof Programs | 'aesCbc'>>,
  Fits<
    typeof Node,
    Omit<typeof Declared, keyof typeof Pins | keyof typeof Programs | keyof typeof Radio | 'listenUdp'>
  >,
];
