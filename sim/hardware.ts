import { hasEsp32Drivers, type BoardModel } from './board-model';
import type { Later } from './calls';
import { Outside } from './outside';
import { Pins } from './pins';
import { Radio } from './radio';
import { Watchdog } from './watchdog';

/** The pins, the radio and the watchdog. Both of Espruino's engines call the same functions on them. */
export class Hardware {
  readonly pins: Pins;
  readonly radio?: Radio;

  readonly outside = new Outside();
  readonly watchdog: Watchdog;

  constructor(
    model: BoardModel,
    later: Later,
    readonly reboot: (byWatchdog: boolean) => void,
  ) {
    this.watchdog = new Watchdog(() => reboot(true));
    this.pins = new Pins(model.pins, hasEsp32Drivers(model));
    this.radio = model.radio && new Radio(model, later);
  }

  /** Espruino's `reset()` and `load()` let the pins go, and leave the radio as it is. */
  reset(): void {
    this.pins.release();
    this.watchdog.stop();
    this.radio?.forgetCallbacks();
  }

  powerOff(): void {
    this.reset();
    this.radio?.powerOff();
  }
}
