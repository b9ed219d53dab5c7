import { setTimeout as sleep } from 'node:timers/promises';
import { promisify, stripVTControlCharacters } from 'node:util';
import { SerialPort } from 'serialport';
import { UserError } from '../user-error';
import { lostMessage, openMessage } from './messages';
import { lineOptions } from './ports';

const BAUD_RATE = 115200;

/** Every port is made here, so that opening it presses none of the board's buttons. It is not open yet. */
export async function portAt(path: string): Promise<SerialPort> {
  return new SerialPort({ path, baudRate: BAUD_RATE, autoOpen: false, ...(await lineOptions(path)) });
}

/** A serial port, and what has come from it. Its strings are bytes. */
export class SerialLine {
  received = '';
  private port?: SerialPort;
  private isLost = false;
  private wake = () => {};

  constructor(readonly path: string) {}

  async open(): Promise<void> {
    this.port = await portAt(this.path);
    this.port.on('data', (bytes: Buffer) => {
      this.received += bytes.toString('latin1');
      this.wake();
    });
    for (const event of ['error', 'close']) this.port.on(event, () => (this.isLost = true));
    await promisify(this.port.open.bind(this.port))().catch((error: Error) => {
      throw new UserError(openMessage(this.path, error.message));
    });
  }

  /** Forgets what has come so far. */
  send(bytes: string): void {
    this.received = '';
    this.port!.write(Buffer.from(bytes, 'latin1'));
  }

  /** Nothing if the time is up first. */
  async waitFor(pattern: RegExp, seconds: number): Promise<RegExpExecArray | undefined> {
    for (const deadline = Date.now() + seconds * 1000; !pattern.test(this.received) && Date.now() < deadline;) {
      if (this.isLost) throw new UserError(lostMessage(this.path));
      await Promise.race([sleep(50), new Promise<void>((resolve) => (this.wake = resolve))]);
    }
    return pattern.exec(this.received) ?? undefined;
  }

  async ask(bytes: string, answer: RegExp, seconds: number): Promise<RegExpExecArray> {
    this.send(bytes);
    const match = await this.waitFor(answer, seconds);
    if (!match) throw new UserError(lostMessage(this.path));
    return match;
  }

  async textUntil(pattern: RegExp, seconds: number): Promise<string> {
    await this.waitFor(pattern, seconds);
    return stripVTControlCharacters(Buffer.from(this.received, 'latin1').toString());
  }

  async close(): Promise<void> {
    if (this.port?.isOpen) await new Promise((resolve) => this.port!.close(resolve));
  }
}
