import type { Require } from './api';
import { isRadioOpen } from './radio';
import { log } from './system';

declare const require: Require;
declare const global: { pinrouteWatchdog?: true };

/** The chip counts no further. */
const LONGEST_MS = 8388;

/** It starts at the first feeding, by when it shows whether the app has `wifi()`. */
export function startWatchdog(seconds: number): () => void {
  let feed: (() => void) | undefined;
  const start = () => {
    if (isRadioOpen()) {
      log('pinroute: no watchdog, since it cannot wait as long as the radio blocks');
      return () => undefined;
    }
    const watchdog = new (require('wdt').WDT)(Math.min(seconds * 1000, LONGEST_MS));
    // Nothing but a real reset stops it, so `flash` must know.
    global.pinrouteWatchdog = true;
    return () => watchdog.feed();
  };
  return () => (feed ??= start())();
}

export function resetCode(): number {
  return -1;
}
