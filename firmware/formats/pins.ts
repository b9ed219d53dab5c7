/** A pin as `pinroute.json` and `gpio({...})` declare it. */
export interface PinOptions {
  /** The GPIO number. */
  pin: number;
  /** The value is 0 or 1 for `output` and `input`, and from 0 to 1 for `pwm` and `analog`. */
  mode: 'output' | 'input' | 'pwm' | 'analog';
  /** The value 1 is a low level, as on many relay boards. */
  inverted?: boolean;
  /** An output's value at boot and after DELETE, by default 0. With `'last'` it boots with the value it had. */
  initial?: number | 'last';
  /** An output goes off this many milliseconds after it was last switched on. */
  autoOff?: number;
  /** Outputs with the same name here are never on together. */
  interlock?: string;
  /** Milliseconds for which an interlock's outputs are all off before another goes on. By default 100. */
  deadTime?: number;
  /** Of PWM, in hertz. */
  frequency?: number;
  /** The name of an output that this input switches. */
  controls?: string;
  /** What it does to that output. By default `toggle`. */
  action?: 'toggle' | 'follow' | 'pulse';
  /** An input's resistor. By default none. */
  pull?: 'up' | 'down';
  /** Milliseconds for which an input must be steady before its change counts. By default 20. */
  debounce?: number;
}
