/** Checks what pins say of each other: interlocks, controls, and PWM frequencies that share a timer. */
import type { PinOptions } from '../../firmware/formats/pins';
import { RUNTIME_NAMES, type Board } from '../boards';
import { suggest } from './suggest';

export type NamedPin = [name: string, options: PinOptions];
export type Report = (option: string | undefined, message: string, isWarning?: boolean) => void;

export const isDriven = (mode: PinOptions['mode']) => mode === 'output' || mode === 'pwm';

/** `pins` has this one too. A fault between two is told at the later. */
export function checkAmong(named: NamedPin, pins: NamedPin[], board: Board, report: Report): void {
  const [, pin] = named;
  const earlier = pins.slice(0, pins.indexOf(named));
  if (pin.controls !== undefined) checkControls(pin.controls, pins, report);
  else if (pin.action !== undefined) report('action', '"action" needs "controls", with the name of an output.');
  if (pin.interlock !== undefined) checkInterlock(pin, pins, earlier, report);
  else if (pin.deadTime !== undefined) report('deadTime', '"deadTime" needs "interlock".');
  const problem = pin.mode === 'pwm' && frequencyProblem(pin, earlier, board);
  if (problem) report('frequency', problem);
}

function checkControls(controls: string, pins: NamedPin[], report: Report): void {
  const outputs = pins.flatMap(([name, { mode }]) => (isDriven(mode) ? name : []));
  if (outputs.includes(controls)) return;
  report(
    'controls',
    `there is no output "${controls}". ${outputs.length > 0 ? suggest(controls, outputs) : 'Declare one.'}`,
  );
}

function checkInterlock(pin: PinOptions, pins: NamedPin[], earlier: NamedPin[], report: Report): void {
  const isRival = ([, other]: NamedPin) => other !== pin && other.interlock === pin.interlock;
  // A misspelt name would leave both outputs unprotected.
  if (!pins.some(isRival))
    return report('interlock', `no other output has the interlock "${pin.interlock!}". Give each the same name.`);
  const startsOn = ({ initial = 0 }: PinOptions) => initial !== 0;
  // The last values are saved together, so only one of them is on.
  const rival = earlier
    .filter(isRival)
    .find(([, other]) => startsOn(pin) && startsOn(other) && (pin.initial !== 'last' || other.initial !== 'last'));
  if (rival)
    report(
      'initial',
      `it and "${rival[0]}" have the interlock "${pin.interlock!}", and both could start on. Give one "initial": 0.`,
    );
}

function frequencyProblem(pin: PinOptions, earlier: NamedPin[], { name, runtime, pins: facts }: Board) {
  if (!facts.pwm) return undefined;
  const { usual, least, most, ownTimers, timers } = facts.pwm;
  const hertzOf = ({ frequency = usual }: PinOptions) => frequency;
  const dimmers = earlier.filter(([, { mode }]) => mode === 'pwm');
  const all = [...dimmers.map(([, other]) => hertzOf(other)), hertzOf(pin)];
  const where = `${RUNTIME_NAMES[runtime]} on ${name}`;
  if (hertzOf(pin) < least || hertzOf(pin) > most) return `${where} has frequencies from ${least} to ${most} Hz.`;
  if (ownTimers !== undefined && hertzOf(pin) !== usual && all.filter((hertz) => hertz !== usual).length > ownTimers)
    return `${where} can give ${ownTimers} of its pins another frequency than ${usual} Hz.`;
  if (timers !== undefined && new Set(all).size > timers)
    return `${where} has ${timers === 1 ? 'one frequency for all pins' : `${timers} frequencies at once`}, and a pin without "frequency" has ${usual} Hz.`;
  const period = facts.pwmRepeatsEvery;
  const sharesTimer = (other: PinOptions) => period && (other.pin % period) >> 1 === (pin.pin % period) >> 1;
  const rival = dimmers.find(([, other]) => sharesTimer(other) && hertzOf(other) !== hertzOf(pin));
  return rival && `GPIO ${pin.pin} shares its PWM timer with "${rival[0]}", so both need the same "frequency".`;
}
