import { BUTTON_PIN } from '../../constants';
import { after, cancel, openInput, readPin, watchPin, type Timer } from '../../platform';
import { pins } from '../pins/pins';
import { forgetNetwork } from './station';

const LONG_PRESS_MS = 5000;

let held: Timer | undefined;

/** A long press of the boot button forgets the network, unless the app has declared that pin. */
export function watchBootButton(): void {
  for (const pin of pins) if (pin.pin === BUTTON_PIN) return;
  openInput(BUTTON_PIN, 'up');
  watchPin(BUTTON_PIN, onEdge, 'up');
}

function onEdge(): void {
  if (held) cancel(held);
  held = undefined;
  if (readPin(BUTTON_PIN)) return;
  held = after(LONG_PRESS_MS, () => {
    held = undefined;
    forgetNetwork();
  });
}
