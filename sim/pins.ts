import { EventEmitter } from 'node:events';
import type { BoardModel } from './board-model';
import type { Api } from './calls';

type Level = 0 | 1;

/** A change in what the board drives onto a pin. */
export interface Edge {
  pin: number;
  /** Between 0 and 1 for PWM. */
  level: number | 'floating';
}

interface Pin {
  mode: string;
  /** `pinMode` has fixed the mode. Until then, reading and writing set it. */
  manual: boolean;
  latch: number;
  /** What PWM was last asked for. 0 is the runtime's default. */
  hertz?: number;
  /** The program has read this pin, or waits for its edges. */
  use?: 'input' | 'analog';
  watcher?: () => void;
}

const MODES = ['input', 'input_pullup', 'input_pulldown', 'output'];
const LONGEST_TRACE = 10_000;

/** The GPIO pins, by their electrical levels. */
export class Pins extends EventEmitter<{ edge: [Edge]; change: [] }> {
  /** The latest edges, oldest first. */
  readonly trace: Edge[] = [];
  private readonly pins: Pin[];
  private readonly applied = new Map<number, number | undefined>();

  constructor(
    private readonly model: BoardModel['pins'],
    private readonly watchPullsUp: boolean,
  ) {
    super();
    this.pins = Array.from({ length: model.count }, () => ({ mode: 'input', manual: false, latch: 0 }));
  }

  readonly api = {
    pinMode: (pin: number, mode: string) => {
      if (!MODES.includes(mode)) throw new Error('Unknown pin mode');
      const opposite = mode.replace(/up|down/, (pull) => (pull === 'up' ? 'down' : 'up'));
      this.change(pin, { mode: pin === this.model.negated ? opposite : mode, manual: true });
    },
    digitalWrite: (pin: number, value: unknown) => {
      const { mode, manual } = this.at(pin);
      this.change(pin, { latch: this.throughEspruino(pin, value), mode: manual ? mode : 'output' });
    },
    digitalRead: (pin: number) => {
      if (!this.at(pin).manual) this.change(pin, { mode: 'input' });
      return this.throughEspruino(pin, this.level(pin));
    },
    analogWrite: (pin: number, duty: number, options?: { freq: number }) => {
      this.change(pin, { latch: pin === this.model.negated ? 1 - duty : duty, mode: 'output', hertz: options?.freq });
    },
    analogRead: (pin: number) => {
      if (!this.at(pin).use) this.change(pin, { use: 'analog' });
      return this.level(pin);
    },
    setWatch: (watcher: () => void, pin: number) =>
      this.change(pin, { watcher, use: 'input', ...(this.watchPullsUp && { mode: 'input_pullup' }) }),
  } satisfies Api;

  /** Espruino sets each watch again after the boot code. */
  rearmWatches(): void {
    this.pins.forEach(({ watcher }, pin) => watcher && this.api.setWatch(watcher, pin));
  }

  /** What a meter would show. A floating pin reads low. */
  level(pin: number): number {
    const { mode, latch } = this.at(pin);
    return mode === 'output' ? latch : (this.applied.get(pin) ?? (mode === 'input_pullup' ? 1 : 0));
  }

  /** Holds a pin at a level from outside, as a switch does, or lets it go. */
  apply(pin: number, level: number | undefined): void {
    const before = this.level(pin);
    this.applied.set(pin, level);
    if (this.level(pin) !== before) this.at(pin).watcher?.();
    this.emit('change');
  }

  frequency(pin: number): number | undefined {
    return this.at(pin).hertz;
  }

  heldAt(pin: number): number | undefined {
    return this.applied.get(pin);
  }

  /** Sets the level that the pin has once it is an output. */
  latch(pin: number, level: number): void {
    this.change(pin, { latch: level });
  }

  /** The pins that the program uses. `rest` is the level of an input that nothing holds. */
  inUse(): { pin: number; use: string; level: number; rest: Level }[] {
    return this.pins.flatMap(({ mode, use }, pin) => {
      if (mode !== 'output' && !use) return [];
      return {
        pin,
        use: mode === 'output' ? mode : use!,
        level: this.level(pin),
        rest: mode === 'input_pullup' ? 1 : 0,
      };
    });
  }

  release(): void {
    this.pins.forEach((_, pin) =>
      this.change(pin, { mode: 'input', manual: false, latch: 0, use: undefined, watcher: undefined }),
    );
  }

  private at(pin: number): Pin {
    if (!(pin in this.pins)) throw new Error('Invalid pin');
    return this.pins[pin];
  }

  private throughEspruino(pin: number, value: unknown): Level {
    return Boolean(value) !== (pin === this.model.negated) ? 1 : 0;
  }

  private change(pin: number, changes: Partial<Pin>): void {
    const driven = ({ mode, latch }: Pin) => (mode === 'output' ? latch : 'floating');
    const before = driven(this.at(pin));
    const level = driven(Object.assign(this.at(pin), changes));
    this.emit('change');
    if (level === before) return;
    if (this.trace.push({ pin, level }) > LONGEST_TRACE) this.trace.shift();
    this.emit('edge', { pin, level });
  }
}
