/** It counts real time, since a program that hangs has no other. */
export class Watchdog {
  /** Whether it caused the last start. */
  hasBitten = false;
  /** Tests make it run fast. */
  speed = 1;
  private timer?: NodeJS.Timeout;

  constructor(private readonly restart: () => void) {}

  start(seconds: number): void {
    this.stop();
    if (seconds >= 0) this.timer = setTimeout(this.restart, (seconds * 1000) / this.speed).unref();
  }

  feed(): void {
    this.timer?.refresh();
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  /** Espruino's functions. An ESP32's register says that it was the power, or software. */
  readonly api = {
    enableWatchdog: (seconds: number) => this.start(seconds),
    kickWatchdog: () => this.feed(),
    peek32: () => (this.hasBitten ? 12 : 1),
    getResetInfo: () => ({ reason: this.hasBitten ? 'soft wdt' : 'power on' }),
  };
}
