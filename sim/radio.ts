import { EventEmitter } from 'node:events';
import type { Api } from './hardware';

export interface AccessPoint {
  ssid: string;
  authMode: string;
  password?: string;
}

const START_MS = 20;

/** Espruino's `Wifi` module, as far as the firmware uses it. */
export class Radio extends EventEmitter<{ accessPoint: [AccessPoint] }> {
  accessPoint?: AccessPoint;
  private starting?: NodeJS.Timeout;

  readonly api = {
    disconnect: () => undefined,
    startAP: (ssid: unknown, options: Partial<AccessPoint> = {}, done?: (error: null) => void) => {
      const { password, authMode = password ? 'wpa2' : 'open' } = options;
      if (typeof ssid !== 'string') throw new Error('No SSID');
      if (password !== undefined && password.length < 8)
        throw new Error('Password must be string of at least 8 characters');
      if ((authMode === 'open') !== !password) throw new Error('authMode and password disagree');
      this.forgetCallbacks();
      this.starting = setTimeout(() => {
        // The driver's buffers cut both short.
        this.accessPoint = { ssid: ssid.slice(0, 31), authMode, password: password?.slice(0, 62) };
        this.emit('accessPoint', this.accessPoint);
        done?.(null);
      }, START_MS);
    },
    getAPIP: () => ({ ip: this.accessPoint ? '192.168.4.1' : '0.0.0.0' }),
  } satisfies Api;

  forgetCallbacks(): void {
    clearTimeout(this.starting);
  }

  powerOff(): void {
    this.accessPoint = undefined;
  }
}
