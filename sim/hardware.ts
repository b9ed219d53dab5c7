import type { BoardModel, Engine } from './engine';
import { Pins } from './pins';
import { Radio } from './radio';

/** Functions by name. Their arguments are JSON values and callbacks. */
export type Api = Record<string, (...args: never[]) => unknown>;

/** The pins and the radio. Both engines call the same Espruino functions on them. */
export class Hardware {
  readonly pins: Pins;
  readonly radio?: Radio;

  constructor(model: BoardModel, later: Engine['later']) {
    this.pins = new Pins(model.pins);
    this.radio = model.radio && new Radio(model.radio, later);
  }

  /** Espruino's `reset()` and `load()` let the pins go, and leave the radio as it is. */
  reset(): void {
    this.pins.release();
    this.radio?.forgetCallbacks();
  }

  powerOff(): void {
    this.reset();
    this.radio?.powerOff();
  }
}
