/** Drives EspruinoTools over a serial port. It runs in a process of its own, because it is all globals and console output. */
import { readFileSync } from 'node:fs';
import { runInThisContext } from 'node:vm';
import type { SerialPort } from 'serialport';
import { toolFiles } from './espruino-tools.js';
import { portAt } from './serial-line';

interface Device {
  name: string;
  getPorts(found: (ports: { path: string }[], instant: boolean) => void): void;
  open(path: string, opened: (info?: object) => void, receive: (bytes: ArrayBuffer) => void, closed: () => void): void;
  write(bytes: string, written: () => void): void;
  close(): void;
}

declare const Espruino: {
  init(): void;
  Config: Record<string, unknown>;
  Core: {
    Status: object;
    Serial: { devices: Device[]; open(path: string, opened: () => void): void; write(bytes: string): void };
    Utils: {
      executeExpression(expression: string, done: (json?: string) => void, options: { minTimeout: number }): void;
      getUploadFileCode(name: string, bytes: string): string;
    };
  };
};

export type Notice =
  { id: number; result?: unknown } | { output: string } | { failure: 'open' | 'lost'; reason: string };
export type Calls = typeof calls;

const notify = (notice: Notice) => process.send!(notice);

/** Its own serial device refuses ports that it did not list, and hides why one would not open. */
function serialDevice(port: SerialPort): Device {
  const lose = (error?: Error | null) => notify({ failure: 'lost', reason: error?.message ?? '' });
  return {
    name: 'pinroute',
    getPorts: (found) => found([{ path: port.path }], true),
    open(_path, opened, receive) {
      port.on('error', lose).on('close', lose);
      port.on('data', (bytes: Buffer) => {
        notify({ output: bytes.toString('latin1') });
        receive(new Uint8Array(bytes).buffer);
      });
      port.open((error) => (error ? notify({ failure: 'open', reason: error.message }) : opened({})));
    },
    write: (bytes, written) => void port.write(Buffer.from(bytes, 'latin1'), () => written()),
    close: () => port.close(),
  };
}

const calls = {
  async open(path: string): Promise<void> {
    const port = await portAt(path);
    for (const file of toolFiles()) runInThisContext(readFileSync(file, 'utf8'), file);
    Espruino.Core.Status = { setStatus() {}, incrementProgress() {} };
    Espruino.Core.Serial.devices.push(serialDevice(port));
    Espruino.init();
    // Each write waits for its answer, so it needs no fixed pause.
    Object.assign(Espruino.Config, { SERIAL_IGNORE: '', STORAGE_UPLOAD_METHOD: 1 });
    return new Promise((resolve) => Espruino.Core.Serial.open(path, () => resolve()));
  },

  /** The value as JSON, or nothing if the board stays silent. */
  execute(expression: string, seconds: number): Promise<string | undefined> {
    return new Promise((resolve) =>
      Espruino.Core.Utils.executeExpression(expression, resolve, { minTimeout: seconds }),
    );
  },

  uploadSteps: (name: string, bytes: string) => Espruino.Core.Utils.getUploadFileCode(name, bytes).split('\n'),

  type: (bytes: string) => Espruino.Core.Serial.write(bytes),
};

process.on('disconnect', () => process.exit());
process.on('message', async ({ id, name, args }: { id: number; name: keyof Calls; args: unknown[] }) => {
  notify({ id, result: await (calls[name] as (...args: unknown[]) => unknown)(...args) });
});
