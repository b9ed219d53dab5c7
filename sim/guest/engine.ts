/**
 * Runs a program on an interpreter that cannot call back. A model of the runtime's API lies inside the interpreter, the
 * guest, and knows all that a call must answer at once. The two take turns: the guest gets an event, and prints
 * its effects. Both are lines of words, escaped as in a URL.
 */
import type { Socket } from 'node:net';
import { join } from 'node:path';
import type { Duplex } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Clock } from '../clock';
import type { Engine, EngineSetting } from '../engine';
import { Flash } from '../flash';
import type { Interpreter } from './interpreter';
import { GuestSockets } from './sockets';

export type Effects = Record<string, (...args: string[]) => unknown>;

const EFFECT = '\x1e';
const SLOW_TURN_MS = 2000;
const FILE_PIECE = 1024;

const encode = (word: string | number) =>
  `${word}`.replace(/[^\w.-]/g, (byte) => `%${Buffer.from(byte, 'latin1').toString('hex')}`);

export abstract class GuestEngine implements Engine {
  readonly flash: Flash;
  protected readonly sockets: GuestSockets;
  protected interpreter?: Interpreter;
  private readonly clock = new Clock(() => this.settled());
  private readonly timers = new Map<string, number>();
  private turns: Promise<unknown> = Promise.resolve();
  /** Changes at every restart, which drops the events that were waiting. */
  private life = 0;
  private bornAt = 0;
  private result: unknown;
  private readonly held = new Map<number, number | undefined>();
  private readonly effects: Effects;

  constructor(
    readonly setting: EngineSetting,
    flashFile: string,
  ) {
    this.flash = new Flash(join(setting.folder, flashFile));
    this.sockets = new GuestSockets(setting.model.sockets!, setting.model.pieceSize, (...event) => this.send(...event));
    this.effects = { ...this.commonEffects(), ...this.ownEffects() };
    setting.hardware.pins.on('change', () => this.tellLevels());
  }

  protected abstract startInterpreter(): Promise<Interpreter>;
  /** The source that hands the guest this line. */
  protected abstract turnFor(line: string): string;
  protected abstract ownEffects(): Effects;
  /** Tells the new guest about its surroundings, and starts the program unless this is a `reset`. */
  protected abstract boot(why: 'power' | 'reset' | 'load' | 'crash'): Promise<unknown>;
  abstract type(bytes: string): void;
  abstract exchange(datagram: string): Promise<string | undefined>;

  powerOn(): Promise<void> {
    return this.begin('power');
  }

  restart(how: 'reset' | 'load'): Promise<void> {
    return this.begin(how);
  }

  async powerOff(): Promise<void> {
    const { interpreter } = this;
    this.life++;
    this.interpreter = undefined;
    // Not after the turns, of which one may never end.
    await Promise.all([this.turns, interpreter?.stop()]);
    this.clock.clear();
    this.timers.clear();
    this.held.clear();
    this.sockets.closeAll();
  }

  protected async begin(why: Parameters<GuestEngine['boot']>[0]): Promise<void> {
    const life = this.life + 1;
    await this.powerOff();
    // The power may have been cut meanwhile.
    if (life !== this.life) return;
    // Each restart resets the whole chip.
    this.setting.hardware.powerOff();
    this.bornAt = this.clock.now();
    this.interpreter = await this.startInterpreter();
    this.tellLevels();
    await this.boot(why);
  }

  /** In the guest's own language. It gives a number, a boolean or text. */
  async evaluate(expression: string): Promise<unknown> {
    const outcome = await this.send('evaluate', expression);
    if (outcome instanceof Error) throw outcome;
    return outcome;
  }

  advance(ms: number): Promise<void> {
    return this.clock.advance(ms);
  }

  later(ms: number, run: () => void): void {
    this.clock.add(run, ms, false);
  }

  accept(client: Socket): void {
    this.sockets.accept(client);
  }

  async connect(): Promise<Duplex> {
    return this.sockets.connect();
  }

  /** Resolves with the turn's result, once its effects have been carried out. */
  protected send(event: string, ...args: (string | number)[]): Promise<unknown> {
    const { life } = this;
    const take = async () => {
      if (life !== this.life || !this.interpreter) return undefined;
      const line = [Math.floor(this.clock.now() - this.bornAt), event, ...args].map(encode).join(' ');
      const { interpreter } = this;
      // An effect may be a restart, which ends the rest.
      const carryOutAll = (printed: string) =>
        printed.split('\n').forEach((each) => life === this.life && this.carryOut(each));
      this.result = undefined;
      // What a program has done before it hangs still counts.
      const slow = setTimeout(() => carryOutAll(interpreter.takeEarly?.() ?? ''), SLOW_TURN_MS);
      carryOutAll(await interpreter.run(this.turnFor(line)).finally(() => clearTimeout(slow)));
      return this.result;
    };
    return (this.turns = this.turns.then(take).catch((error: Error) => {
      if (life !== this.life) return error;
      // The interpreter itself has failed, as when its heap is full.
      this.setting.output(`Uncaught ${error.message}\r\n`);
      void this.powerOff();
      return error;
    }));
  }

  protected async sendFiles(names: string[]): Promise<void> {
    for (const name of names) {
      const bytes = this.flash.files.get(name)!;
      for (let at = 0; at === 0 || at < bytes.length; at += FILE_PIECE)
        await this.send('file', name, bytes.slice(at, at + FILE_PIECE));
    }
  }

  private async settled(): Promise<void> {
    // What a turn has written is acknowledged in the event loop's next round.
    for (let last; last !== this.turns; await nextTurn()) await (last = this.turns);
  }

  private carryOut(line: string): void {
    if (!line.startsWith(EFFECT)) return void (/^(undefined)?$/.test(line) || this.setting.output(`${line}\r\n`));
    const [name, ...args] = line.slice(1).split(' ').map(unescape);
    if (name !== '.') this.effects[name](...args);
  }

  private tellLevels(): void {
    const { pins } = this.setting.hardware;
    for (let pin = 0; this.interpreter && pin < this.setting.model.pins.count; pin++) {
      const level = pins.heldAt(pin);
      if (level !== this.held.get(pin)) void this.send('level', pin, level ?? 'free');
      this.held.set(pin, level);
    }
  }

  private commonEffects(): Effects {
    const pins = () => this.setting.hardware.pins.api;
    const cancel = (id: string) => {
      if (this.timers.has(id)) this.clock.clear(this.timers.get(id));
      this.timers.delete(id);
    };
    return {
      print: (text) => this.setting.output(text),
      result: (kind, text) =>
        (this.result = kind === 'error' ? new Error(text) : kind === 'string' ? text : JSON.parse(text)),
      timer: (id, ms, repeats) => {
        const fire = () => (repeats || cancel(id), void this.send('timer', id));
        this.timers.set(id, this.clock.add(fire, Number(ms), repeats !== undefined));
      },
      cancel,
      listening: (isOn) => (this.sockets.isListening = isOn === '1'),
      dial: (id, host, port) => this.sockets.adopt(Number(id), this.setting.hardware.outside.dial(host, Number(port))),
      watchdog: (seconds) => this.setting.hardware.watchdog.start(Number(seconds)),
      send: (id, bytes) => this.sockets.write(Number(id), bytes),
      close: (id) => this.sockets.close(Number(id)),
      reset: (id) => this.sockets.reset(Number(id)),
      /** The file keeps its first `kept` bytes, and gets the rest anew. */
      write: (name, kept, bytes) =>
        this.flash.write(name, (this.flash.files.get(name) ?? '').slice(0, Number(kept)) + bytes),
      erase: (name) => this.flash.erase(name),
      pinMode: (pin, mode) => pins().pinMode(Number(pin), mode),
      latch: (pin, level) => this.setting.hardware.pins.latch(Number(pin), Number(level)),
      pwm: (pin, duty, hertz) => pins().analogWrite(Number(pin), Number(duty), { freq: Number(hertz) }),
      watch: (pin) => pins().setWatch(() => undefined, Number(pin)),
      analog: (pin) => pins().analogRead(Number(pin)),
    };
  }
}
