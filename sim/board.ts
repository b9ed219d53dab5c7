import { createSocket } from 'node:dgram';
import { EventEmitter, once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { BoardModel } from './board-model';
import type { Engine, EngineFactory } from './engine';
import { Hardware } from './hardware';

export interface VirtualBoardOptions {
  model: BoardModel;
  engine: EngineFactory;
  /** On 127.0.0.1. By default any free one. */
  port?: number;
  /** A folder that keeps the board's flash. */
  state?: string;
}

interface Events {
  /** Bytes from the serial port. */
  serial: [bytes: string];
  /** A line of the board's log. */
  log: [line: string];
  power: [];
}

/** A board with its runtime on it. Whatever port its program listens on is reached through `port`, by TCP and by UDP. */
export class VirtualBoard extends EventEmitter<Events> {
  readonly hardware: Hardware;
  readonly engine: Engine;
  port = 0;
  isOn = false;
  private readonly folder: string;
  private readonly clients = new Set<Socket>();
  private readonly server = createServer({ allowHalfOpen: true, noDelay: true }, (client) => this.admit(client));
  private readonly udp = createSocket('udp4');
  private partialLine = '';

  private constructor(private readonly options: VirtualBoardOptions) {
    super();
    this.folder = options.state === undefined ? mkdtempSync(join(tmpdir(), 'pinroute-')) : resolve(options.state);
    // The flash holds the board's passwords.
    if (mkdirSync(this.folder, { recursive: true })) writeFileSync(join(this.folder, '.gitignore'), '*\n');
    this.hardware = new Hardware(
      options.model,
      (ms, run) => this.engine.later(ms, run),
      (byWatchdog) => void this.reboot(byWatchdog),
    );
    this.engine = options.engine({
      model: options.model,
      hardware: this.hardware,
      folder: this.folder,
      output: (bytes) => this.output(bytes),
    });
  }

  static async start(options: VirtualBoardOptions): Promise<VirtualBoard> {
    const board = new VirtualBoard(options);
    try {
      await once(board.server.listen(options.port ?? 0, '127.0.0.1'), 'listening');
      board.port = (board.server.address() as AddressInfo).port;
      board.relayDatagrams();
      await board.powerOn();
    } catch (error) {
      await board.stop();
      throw error;
    }
    return board;
  }

  get url(): string {
    return `http://127.0.0.1:${this.port}`;
  }

  /** Cuts the power and restores it. Only the flash remembers anything. */
  async powerCycle(): Promise<void> {
    await this.powerOff();
    await this.powerOn();
  }

  private async reboot(byWatchdog: boolean): Promise<void> {
    if (byWatchdog) this.emit('log', 'the watchdog restarts the board');
    await this.powerOff();
    this.hardware.watchdog.hasBitten = byWatchdog;
    // The new program may end this start too.
    if (this.server.listening) await this.powerOn().catch(() => undefined);
  }

  async stop(): Promise<void> {
    this.server.close();
    this.udp.close();
    await this.powerOff();
    if (this.options.state === undefined) rmSync(this.folder, { recursive: true, force: true });
  }

  async powerOn(): Promise<void> {
    if (this.isOn) return;
    this.isOn = true;
    this.hardware.radio?.powerOn();
    await this.engine.powerOn();
    await this.started();
    this.emit('power');
  }

  /** Resolves once the timers that the boot code set for no delay have run. */
  started(): Promise<void> {
    return this.engine.advance(1);
  }

  async powerOff(): Promise<void> {
    this.isOn = this.hardware.watchdog.hasBitten = false;
    await this.engine.powerOff();
    for (const client of this.clients) client.destroy();
    this.hardware.powerOff();
    this.emit('power');
  }

  private relayDatagrams(): void {
    this.udp.on('error', (error) => this.isOn && this.emit('log', `no UDP on port ${this.port}: ${error.message}`));
    this.udp.on('message', (datagram, { port, address }) => {
      this.engine
        .exchange(datagram.toString('latin1'))
        .then((answer) => answer !== undefined && this.udp.send(Buffer.from(answer, 'latin1'), port, address))
        .catch(() => undefined);
    });
    this.udp.bind(this.port, '127.0.0.1');
  }

  private admit(client: Socket): void {
    this.clients.add(client);
    client.on('close', () => this.clients.delete(client));
    client.on('error', () => client.destroy());
    this.engine.accept(client);
  }

  private output(bytes: string): void {
    this.emit('serial', bytes);
    const lines = (this.partialLine + bytes).split('\n');
    this.partialLine = lines.pop()!;
    for (const raw of lines) {
      // The console rubs its prompt out before it prints.
      const line = stripVTControlCharacters(Buffer.from(raw, 'latin1').toString())
        .replace(/\r$/, '')
        .replace(/^.*\r|^> ?/, '');
      if (line.trim() !== '') this.emit('log', line);
    }
  }
}
