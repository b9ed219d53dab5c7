/** As much of Web Serial as esptool-js uses, over `serialport`. */
import { promisify } from 'node:util';
import type { SerialPort } from 'serialport';
import { openMessage } from '../flash/messages';
import { UserError } from '../user-error';

interface Signals {
  dataTerminalReady?: boolean;
  requestToSend?: boolean;
}

export class WebSerial {
  readable: ReadableStream<Uint8Array> | null = null;
  writable: WritableStream<Uint8Array> | null = null;
  private readonly lines = { dtr: false, rts: false };

  constructor(
    private readonly path: string,
    private readonly usb: { usbVendorId?: number; usbProductId?: number },
    private readonly port: SerialPort,
  ) {
    // Whoever waits for an answer notices.
    port.on('error', () => undefined);
  }

  getInfo(): object {
    return this.usb;
  }

  async open({ baudRate }: { baudRate: number }): Promise<void> {
    await promisify(this.port.open.bind(this.port))().catch((error: Error) => {
      throw new UserError(openMessage(this.path, error.message));
    });
    await this.setBaudRate(baudRate);
    this.readable = new ReadableStream({
      start: (stream) => void this.port.on('data', (bytes: Buffer) => stream.enqueue(bytes)),
      cancel: () => void this.port.removeAllListeners('data'),
    });
    this.writable = new WritableStream({ write: (bytes) => void this.port.write(Buffer.from(bytes)) });
  }

  setBaudRate(baudRate: number): Promise<void> {
    return promisify(this.port.update.bind(this.port))({ baudRate });
  }

  /** `serialport` would raise a line that is left out. A port may have neither, and then the user presses the buttons. */
  setSignals({ dataTerminalReady = this.lines.dtr, requestToSend = this.lines.rts }: Signals): Promise<void> {
    Object.assign(this.lines, { dtr: dataTerminalReady, rts: requestToSend });
    return new Promise((resolve) => this.port.set({ ...this.lines }, () => resolve()));
  }

  async close(): Promise<void> {
    this.readable = this.writable = null;
    if (this.port.isOpen) await new Promise((resolve) => this.port.close(resolve));
  }
}
