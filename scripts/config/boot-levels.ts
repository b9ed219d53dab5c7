/** What an output does before the app has taken it over. */
import type { PinOptions } from '../../firmware/formats/pins';
import type { Board, Movement } from '../boards';

/** A warning, if the pin moves. `taken` are the app's pins, which are not suggested. */
export function describeMovement(options: PinOptions, { name, pins }: Board, taken: unknown[]): string | undefined {
  const movement = pins.moving?.find((each) => each.pins.includes(options.pin));
  if (!movement) return undefined;
  const free = pins.quiet?.filter((pin) => !taken.includes(pin)) ?? [];
  const advice =
    free.length > 0
      ? `Quiet pins on ${name}: ${free.join(', ')}.`
      : `No pin that is known to be quiet is free on ${name}, so see that the wiring makes this harmless.`;
  return `GPIO ${options.pin} ${movement.how}. ${consequence(options, movement)} ${advice}`;
}

function consequence({ inverted, initial = 0 }: PinOptions, { pulses }: Movement): string {
  if (pulses) return 'This output goes on and off until the app starts, and a relay on it may chatter.';
  const meanwhile = inverted
    ? 'This output is inverted, so it is off until the app starts'
    : 'This output is on until the app starts';
  if (initial === 'last') return `${meanwhile}, whatever its last value was.`;
  if (initial === (inverted ? 0 : 1)) return `${meanwhile}, which matches its initial value.`;
  return `${meanwhile}, though its initial value is ${initial}${inverted ? '' : ': a relay on it may close'}.`;
}
