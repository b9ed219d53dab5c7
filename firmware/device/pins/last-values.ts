/** Keeps the outputs whose `initial` is `'last'` in flash. */
import type { Records } from '../../formats/records';
import { after, type Timer } from '../../platform';
import { loadSettings, saveSettings } from '../../storage/settings';
import { pins, type Pin } from './pins';

/** A change is saved soon, but flash wears out, so saves keep their distance. */
const SAVE_DELAY_MS = 1000;
const SAVE_INTERVAL_MS = 10000;

let saveTimer: Timer | undefined;

export function lastValue(pin: Pin): number {
  return loadSettings('pins')?.[`${pin._name}@${pin.pin}`] ?? 0;
}

export function saveSoon(): void {
  saveTimer ??= after(SAVE_DELAY_MS, () => saveOutputs());
}

function saveOutputs(): void {
  const saved = loadSettings('pins') ?? {};
  const values: Records['pins'] = {};
  let changed = false;
  for (const pin of pins) {
    if (pin.initial !== 'last') continue;
    const key = `${pin._name}@${pin.pin}`;
    // A pulse must not come back as a steady level, so what is saved is the value that follows it.
    values[key] = !pin._timer ? pin._value : pin._value > 0 ? 0 : (pin._level ?? 1);
    changed ||= values[key] !== (saved[key] ?? 0);
  }
  saveTimer = changed ? after(SAVE_INTERVAL_MS, () => saveOutputs()) : undefined;
  if (changed) saveSettings('pins', values);
}
