import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Api } from '../calls';
import type { Engine, EngineSetting } from '../engine';
import { isolated } from './locate';
import {
  advancing,
  callingBack,
  evaluation,
  extrasFor,
  literal,
  MESSAGE_END,
  MESSAGE_START,
  prelude,
  waking,
} from './prelude';

type Message = { call: string; args: unknown[] } | { id: number; value?: unknown; error?: string };

interface Pending {
  resolve(value: unknown): void;
  reject(error: Error): void;
}

const PATIENCE_MS = 60_000;
/** No name server is ever asked for an empty label. */
const NO_HOST = 'no..host';
const SUPERVISOR = fileURLToPath(new URL('supervisor.js', import.meta.url));

/** Runs bundles on Espruino's desktop build: its own interpreter, sockets, timers, Storage and console. */
export class RealEngine implements Engine {
  private child?: ChildProcess;
  private readonly pending = new Map<number, Pending>();
  private lastId = 0;
  private restartId = -1;
  private unread = '';
  private ports: Record<string, Promise<unknown> | undefined> = {};
  private readonly sleepers = new Map<number, () => void>();
  private lastList: unknown[] = [];
  private outbox?: string[];
  private leaked?: object;

  constructor(
    readonly setting: EngineSetting,
    private readonly binary: string,
  ) {}

  async powerOn(): Promise<void> {
    const { radio } = this.setting.hardware;
    if (radio) radio.leak = (details) => (this.leaked = details);
    await this.installPrelude();
    rmSync(this.path('answer'), { force: true });
    this.unread = '';
    this.outbox = undefined;
    const [program, ...args] = isolated([process.execPath, SUPERVISOR, this.binary]);
    const child = spawn(program, args, { cwd: this.setting.folder, stdio: ['pipe', 'pipe', 'ignore', 'ipc'] });
    this.child = child;
    child.stdin!.on('error', () => child.kill());
    child.stdout!.setEncoding('latin1').on('data', (bytes: string) => this.read(bytes));
    child.on('message', ({ id, answer }: { id: number; answer?: string }, socket) => this.settle(id, socket ?? answer));
    child.on('exit', () => {
      this.child = undefined;
      for (const id of this.pending.keys()) this.settle(id, undefined, `${this.binary} has ended`);
    });
    await this.evaluate('0');
  }

  async powerOff(): Promise<void> {
    if (!this.child) return;
    const exit = once(this.child, 'exit');
    if (this.child.connected) this.child.disconnect();
    await exit;
  }

  /** It waits for the prelude to run again, since a restart throws away what has been typed before then. */
  async restart(how: 'reset' | 'load'): Promise<void> {
    await this.request((id) => {
      this.restartId = id;
      this.type(`\x10${how}()\n`);
    });
  }

  type(bytes: string): void {
    this.child?.stdin!.write(bytes, 'latin1');
  }

  /** The console takes some 10 KB a second, so the expression goes through a file. */
  async evaluate(expression: string): Promise<unknown> {
    const file = `expression${this.lastId}.js`;
    writeFileSync(this.path(file), expression, 'latin1');
    try {
      return await this.request((id) => this.type(evaluation(file, id)));
    } finally {
      rmSync(this.path(file), { force: true });
    }
  }

  async advance(ms: number): Promise<void> {
    await this.request(
      (id) => void this.evaluate(advancing(ms, id)).catch((error) => this.settle(id, undefined, String(error))),
    );
  }

  accept(client: Socket): void {
    this.connect().then(
      (inner) => {
        inner.allowHalfOpen = true;
        inner.on('error', () => client.destroyed || client.resetAndDestroy());
        client.on('close', () => inner.destroy());
        if (client.destroyed) inner.destroy();
        else client.pipe(inner).pipe(client);
      },
      () => client.destroy(),
    );
  }

  /** A socket straight to the program's first listener. */
  async connect(): Promise<Socket> {
    const port = await this.portOf('HttpS');
    const socket = await this.request((id) => this.child!.send({ id, port }));
    if (!socket) throw new Error('The program is not listening');
    return socket as Socket;
  }

  async exchange(datagram: string): Promise<string | undefined> {
    // The program may have another socket by now.
    this.ports.HttpSC = undefined;
    const port = await this.portOf('HttpSC');
    return (await this.request((id) => this.child!.send({ id, port, datagram }))) as string | undefined;
  }

  /** For the next start. */
  async prepareFor(program: string): Promise<void> {
    const extras = extrasFor(program);
    await this.evaluate(
      `require("Storage").${extras === '' ? 'erase(".boot1")' : `write(".boot1",${literal(extras)})`}`,
    );
  }

  /** The address inside the interpreter's network that has the same outcome as this one outside. */
  private async dial(host: string, port: number): Promise<{ host: string; port: number }> {
    const peer = await this.setting.hardware.outside.dial(host, port);
    if (typeof peer === 'string') return { host: peer === 'dns' ? NO_HOST : '127.0.0.1', port: 1 };
    const inner = await this.request((id) => this.child!.send({ id, isDoor: true }, peer)).catch(
      () => void peer.destroy(),
    );
    return { host: '127.0.0.1', port: Number(inner) };
  }

  later(ms: number, run: () => void): void {
    this.sleepers.set(this.lastId, run);
    this.tell(waking(ms, this.lastId++));
  }

  /** The interpreter keeps its TCP listeners in one list, and its UDP sockets in another. */
  private async portOf(list: 'HttpS' | 'HttpSC'): Promise<unknown> {
    const port = await (this.ports[list] ??= this.evaluate(`(global["\\xff"].${list} || []).map(s => s.port).pop()`));
    if (port) return port;
    this.ports[list] = undefined;
    throw new Error('The program is not listening');
  }

  /** `.boot0` runs before the app at every start. A script given by name runs without the app. */
  private async installPrelude(): Promise<void> {
    // An earlier prelude runs even so, and waits for one answer.
    writeFileSync(this.path('answer'), '0');
    writeFileSync(
      this.path('prelude.js'),
      `require("Storage").write(".boot0",${literal(prelude(this.setting.hardware))})`,
    );
    await new Promise((resolve, reject) => {
      execFile(this.binary, ['prelude.js'], { cwd: this.setting.folder, timeout: PATIENCE_MS }, (error) =>
        error ? reject(error) : resolve(undefined),
      );
    });
    rmSync(this.path('prelude.js'));
  }

  private path(file: string): string {
    return join(this.setting.folder, file);
  }

  private request(send: (id: number) => void): Promise<unknown> {
    const id = this.lastId++;
    return new Promise((resolve, reject) => {
      if (!this.child?.connected) throw new Error('The board is off');
      this.pending.set(id, { resolve, reject });
      setTimeout(() => this.settle(id, undefined, `${this.binary} does not answer`), PATIENCE_MS).unref();
      send(id);
    });
  }

  private settle(id: number, value: unknown, error?: string): void {
    if (error === undefined) this.pending.get(id)?.resolve(value);
    else this.pending.get(id)?.reject(new Error(error));
    this.pending.delete(id);
  }

  /** Parts the messages from what the console prints. */
  private read(bytes: string): void {
    const [text, ...rest] = (this.unread + bytes).split(MESSAGE_START);
    this.unread = '';
    this.setting.output(text);
    for (const part of rest) {
      const end = part.indexOf(MESSAGE_END);
      if (end < 0) {
        this.unread = MESSAGE_START + part;
        continue;
      }
      const message = JSON.parse(part.slice(0, end)) as Message;
      if ('call' in message) this.answer(message.call, message.args);
      else this.settle(message.id, message.value, message.error);
      this.setting.output(part.slice(end + 1));
    }
  }

  /** Has the interpreter run a statement: as part of the answer if it is waiting for one, else from its console. */
  private tell(statement: string): void {
    if (this.outbox) this.outbox.push(statement);
    else this.type(`\x10${statement}\n`);
  }

  private answer(call: string, args: unknown[]): void {
    const { hardware } = this.setting;
    if (!this.child?.connected) return;
    if (call === 'reboot') return hardware.reboot(false);
    if (call === 'dial') return void this.dialFor(args[0] as string, args[1] as number);
    const api: Api = {
      ...hardware.watchdog.api,
      ...hardware.pins.api,
      ...hardware.radio?.api,
      reset: () => {
        this.ports = {};
        this.sleepers.clear();
        hardware.reset();
        this.settle(this.restartId, undefined);
      },
      item: (index: number) => this.lastList[index],
      wake: (id: number) => {
        this.sleepers.get(id)?.();
        this.sleepers.delete(id);
      },
    };
    const revive = (arg: unknown) => {
      const { callback } = (arg ?? {}) as { callback?: string };
      if (callback === undefined) return arg ?? undefined;
      return (...results: unknown[]) => {
        this.lastList = results.find(Array.isArray) ?? this.lastList;
        this.tell(callingBack(callback, results, results[0] !== undefined && results[0] === this.leaked));
      };
    };
    const outbox: string[] = (this.outbox = []);
    try {
      const result = literal(api[call](...(args.map(revive) as never[])));
      outbox.push(result);
    } catch (error) {
      outbox.push(`throw new Error${literal((error as Error).message)}`);
    }
    this.reply(outbox);
  }

  /** The interpreter waits meanwhile, as an ESP32 does. */
  private async dialFor(host: string, port: number): Promise<void> {
    const { child } = this;
    const outbox: string[] = (this.outbox = []);
    const address = await this.dial(host, port);
    if (child === this.child) this.reply([...outbox, literal(address)]);
  }

  private reply(statements: string[]): void {
    this.outbox = undefined;
    writeFileSync(this.path('answer.new'), statements.join(''));
    renameSync(this.path('answer.new'), this.path('answer'));
  }
}
