/** Checks declared pins against the board's data file, whether they come from `pinroute.json` or from `gpio({...})`. */
import type { PinOptions } from '../../firmware/formats/pins';
import { RUNTIME_NAMES, type Board } from '../boards';
import { describeMovement } from './boot-levels';
import { checkAmong, isDriven, type NamedPin, type Report } from './pin-rules';
import { suggest } from './suggest';

export interface Finding {
  /** The pin's name, and then its option if the finding is about one. */
  path: string[];
  message: string;
  isWarning?: boolean;
}

export const MODES = ['output', 'input', 'pwm', 'analog'] as const;
/** Each option, and the modes that it applies to. */
export const OPTIONS: Record<keyof PinOptions, readonly string[]> = {
  pin: MODES,
  mode: MODES,
  inverted: MODES,
  initial: ['output', 'pwm'],
  autoOff: ['output', 'pwm'],
  interlock: ['output', 'pwm'],
  deadTime: ['output', 'pwm'],
  frequency: ['pwm'],
  controls: ['input'],
  action: ['input'],
  pull: ['input'],
  debounce: ['input'],
};
export const ACTIONS = ['toggle', 'follow', 'pulse'];
/** The least and the most of each option that is in milliseconds. */
const TIMES = { debounce: [0, 60_000], deadTime: [0, 600_000], autoOff: [1, 604_800_000] };
const LONGEST_NAME_BYTES = 64;

export function checkPins(pins: Record<string, unknown>, board: Board): Finding[] {
  const findings: Finding[] = [];
  const sound: NamedPin[] = [];
  const reportFor =
    (name: string): Report =>
    (option, message, isWarning) =>
      findings.push({ path: option ? [name, option] : [name], message: `Pin "${name}": ${message}`, isWarning });
  const taken = Object.values(pins).map((options) => (options as Partial<PinOptions> | null | undefined)?.pin);
  for (const [name, options] of Object.entries(pins)) {
    const before = findings.length;
    const report = reportFor(name);
    checkShape(name, options, report);
    if (findings.length > before) continue;

    const pin = options as PinOptions;
    const twin = sound.find(([, other]) => other.pin === pin.pin);
    const refusal = twin ? `is "${twin[0]}" already` : (refusalOf(pin, board) ?? sharedChannel(pin, sound, board));
    if (refusal) report('pin', `GPIO ${pin.pin} ${refusal}.`);
    else warnOfWiring(name, pin, board, taken, report);
    sound.push([name, pin]);
    const { pwmChannels = Infinity } = board.pins;
    if (pin.mode === 'pwm' && sound.filter(([, { mode }]) => mode === 'pwm').length > pwmChannels) {
      report('mode', `${RUNTIME_NAMES[board.runtime]} has ${pwmChannels} PWM channels on ${board.name}.`);
    }
  }
  // A pin that could not be read would seem to be missing.
  if (sound.length === taken.length) for (const named of sound) checkAmong(named, sound, board, reportFor(named[0]));
  return findings;
}

function sharedChannel(pin: PinOptions, others: NamedPin[], { pins }: Board): string | undefined {
  const isRival = (other: PinOptions) => other.mode === 'pwm' && Math.abs(other.pin - pin.pin) === pins.pwmRepeatsEvery;
  const rival = pin.mode === 'pwm' ? others.find(([, other]) => isRival(other)) : undefined;
  return rival && `shares its PWM channel with "${rival[0]}"`;
}

function checkShape(name: string, options: unknown, report: Report): void {
  if (/^(\d*|\.\.?|__proto__)$|\p{Cc}/u.test(name) || Buffer.byteLength(name) > LONGEST_NAME_BYTES) {
    report(undefined, `a name is a word such as "relay", of up to ${LONGEST_NAME_BYTES} bytes, and not a number.`);
  }
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    return report(undefined, 'write it as { "pin": 5, "mode": "output" }.');
  }
  const given = options as Record<string, unknown>;
  const { pin, mode, inverted = false, initial = 0, pull = 'up', action = 'toggle', frequency = 1 } = given;
  const hasMode = MODES.includes(mode as never);
  for (const [option, value] of Object.entries(options)) {
    if (!Object.hasOwn(OPTIONS, option))
      report(option, `there is no option "${option}". ${suggest(option, Object.keys(OPTIONS))}`);
    else if (hasMode && value !== undefined && !OPTIONS[option as 'pin'].includes(mode as string)) {
      report(option, `"${option}" does not apply to the mode "${mode as string}".`);
    }
  }
  const isNumberIn = (value: unknown, most: number) => typeof value === 'number' && value >= 0 && value <= most;
  if (!Number.isInteger(pin)) {
    // On ESP8266 boards, D4 is GPIO 2.
    const label = /^D\d+$/i.test(String(pin))
      ? ` A label such as ${String(pin)} differs from board to board; look its GPIO up.`
      : '';
    report('pin', `"pin" needs a GPIO number.${label}`);
  }
  if (!hasMode)
    report(
      'mode',
      `"mode" ${mode === undefined ? 'is missing' : `cannot be ${JSON.stringify(mode)}`}. ${suggest(mode, MODES)}`,
    );
  if (typeof inverted !== 'boolean') report('inverted', '"inverted" is true or false.');
  if (initial !== 'last' && initial !== 0 && initial !== 1 && !(mode === 'pwm' && isNumberIn(initial, 1))) {
    report('initial', `"initial" is ${mode === 'pwm' ? 'from 0 to 1' : '0, 1'} or "last".`);
  }
  if (pull !== 'up' && pull !== 'down')
    report('pull', `"pull" cannot be ${JSON.stringify(pull)}. ${suggest(pull, ['up', 'down'])}`);
  if (!ACTIONS.includes(action as string))
    report('action', `"action" cannot be ${JSON.stringify(action)}. ${suggest(action, ACTIONS)}`);
  if (!Number.isInteger(frequency)) report('frequency', '"frequency" is a whole number of hertz, such as 1000.');
  for (const option of ['interlock', 'controls']) {
    const { [option]: text = 'a' } = given;
    if (typeof text !== 'string' || text === '') report(option, `"${option}" is one name, in quotes.`);
  }
  for (const [option, [least, most]] of Object.entries(TIMES)) {
    const { [option]: ms = least } = given;
    if (!isNumberIn(ms, most) || (ms as number) < least)
      report(option, `"${option}" is in milliseconds, ${least > 0 ? `from ${least} ` : 'up '}to ${most}.`);
  }
}

function refusalOf({ pin, mode, pull }: PinOptions, { name, runtime, pins: facts }: Board): string | undefined {
  const among = (list?: number[]) => list?.includes(pin) === true;
  const analog = facts.analog?.map((number) => (number === facts.analogOnly ? `${number} (A0)` : number)).join(', ');
  const refusals: [boolean, string][] = [
    [pin < 0 || pin >= facts.count || among(facts.absent), `does not exist on ${name}`],
    [among(facts.flash), `belongs to the flash chip on ${name}, and using it crashes the board`],
    [
      among(facts.unreached),
      `does nothing on ${name}, because ${RUNTIME_NAMES[runtime]} can neither read nor drive it`,
    ],
    [
      mode === 'input' && among(facts.unwatched),
      `would never change as an input on ${name}, because ${RUNTIME_NAMES[runtime]} refuses to watch it`,
    ],
    [among(facts.inputOnly) && isDriven(mode), `is input-only on ${name}`],
    [among(facts.inputOnly) && pull !== undefined, `has no pull resistor on ${name}; fit one, and leave "pull" out`],
    [
      mode === 'analog' && !among(facts.analog),
      `is no analog input; on ${name}, ${RUNTIME_NAMES[runtime]} has ${analog ?? 'none'}`,
    ],
    [mode !== 'analog' && pin === facts.analogOnly, 'is A0, which is analog only'],
    [mode === 'input' && among(facts.noInput), `cannot report edges on ${name}, so it cannot be an input`],
    [
      mode === 'pwm' && among(facts.noPwm),
      runtime === 'espruino' ? 'has no PWM in Espruino, which drives its DAC instead' : 'has no PWM',
    ],
    [among(facts.outputOnly) && mode !== 'output', `is the LED on ${name}, which is only an output`],
    [pull === 'down' && facts.noPullDown === true, `has no pull-down on ${name}; fit a resistor, or use "up"`],
  ];
  return refusals.find(([applies]) => applies)?.[1];
}

function warnOfWiring(name: string, options: PinOptions, board: Board, taken: unknown[], report: Report): void {
  const { pin, mode } = options;
  const facts = board.pins;
  const warn = (message: string) => report('pin', `GPIO ${pin} ${message}.`, true);
  const drivesLed = pin === facts.led && isDriven(mode);
  if (facts.modules?.[mode])
    report('mode', `this needs a NodeMCU firmware that was built with the ${facts.modules[mode]} module.`, true);
  if (facts.console?.includes(pin)) warn('carries the serial console, which flashing needs');
  if (facts.psram?.includes(pin))
    warn('is wired to the memory chip on modules with octal PSRAM, such as N8R8 and N16R8, and cannot be used there');
  // The board's own LED is wired so that it boots.
  if (facts.strapping?.includes(pin) && !drivesLed)
    warn('is a strapping pin: what is wired to it can stop the boot, and it may move at reset');
  // A flicker of the LED does no harm, but its pin under another name may have a relay.
  const movement = isDriven(mode) && !(drivesLed && name === 'led') && describeMovement(options, board, taken);
  if (movement) report('pin', movement, true);
}
