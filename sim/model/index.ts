import { readFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { format } from 'node:util';
import { createContext, runInContext, type Context } from 'node:vm';
import { crc32 } from 'node:zlib';
import type { Api } from '../calls';
import { Clock } from '../clock';
import { hasEsp32Drivers } from '../board-model';
import type { Engine, EngineSetting } from '../engine';
import type { Radio } from '../radio';
import { SerialConsole } from './console';
import { crypto } from './crypto';
import { Network } from './net';
import { createStorage } from './storage';
import { createTimers } from './timers';
import { Udp, type Datagram } from './udp';
import { Variables } from './variables';

const language = ['language.js', 'dates.js']
  .map((file) => readFileSync(new URL(file, import.meta.url), 'utf8'))
  .join('');

/** One run of the program, from a reset to the next. */
interface Run {
  context: Context;
  clock: Clock;
  network: Network;
  udp: Udp;
  onRejection: (reason: unknown, promise: Promise<unknown>) => void;
}

/** Thrown by a call that restarts the chip, and so never returns. */
const RESTARTED = Symbol('restarted');

/** Runs bundles on V8, against a model of Espruino's API. */
export class ModelEngine implements Engine {
  /** Espruino's telnet console, which is open after every reset on the boards that have it. */
  telnetOpen = false;
  /** An ESP32's. Stock Espruino has it on; a virtual board starts as one that has been flashed before. */
  readonly bluetooth = { isSet: false, isOn: false, getsConsole: true };
  private run?: Run;
  private readonly storage: ReturnType<typeof createStorage>;
  private readonly console: SerialConsole;

  constructor(readonly setting: EngineSetting) {
    this.storage = createStorage(join(setting.folder, 'storage.json'), setting.model.storageBytes);
    this.console = new SerialConsole(setting.output, (line) => this.execute(line));
  }

  async powerOn(): Promise<void> {
    this.bluetooth.isOn = this.bluetooth.isSet;
    this.begin(true, true);
  }

  async powerOff(): Promise<void> {
    this.halt();
  }

  async restart(how: 'reset' | 'load'): Promise<void> {
    this.begin(how === 'load');
  }

  type(bytes: string): void {
    if (this.run) this.console.type(bytes);
  }

  async evaluate(expression: string): Promise<unknown> {
    this.run!.network.wake();
    return JSON.parse(JSON.stringify(runInContext(expression, this.run!.context)) ?? 'null') ?? undefined;
  }

  advance(ms: number): Promise<void> {
    return this.run?.clock.advance(ms) ?? Promise.resolve();
  }

  later(ms: number, run: () => void): void {
    this.run?.clock.add(run, ms, false);
  }

  async exchange(datagram: string): Promise<string | undefined> {
    return this.sendDatagram(datagram, { address: '127.0.0.1', port: 1 })?.bytes;
  }

  sendDatagram(...args: Parameters<Udp['deliver']>): Datagram | undefined {
    let answer: Datagram | undefined;
    this.guard(() => (answer = this.run?.udp.deliver(...args)));
    return answer;
  }

  accept(client: Socket): void {
    if (this.run) this.run.network.accept(client);
    else client.destroy();
  }

  private execute(code: string): unknown {
    let result: unknown;
    this.guard(() => (result = runInContext(code, this.run!.context)));
    return result;
  }

  private guard(code: () => void): boolean {
    this.run?.network.wake();
    try {
      code();
      return true;
    } catch (error) {
      if (error !== RESTARTED) this.print(`Uncaught ${String(error)}`);
      return false;
    }
  }

  private print(...values: unknown[]): void {
    this.setting.output(`${values.map((value) => format(value)).join(' ')}\r\n`);
  }

  private halt(): void {
    if (!this.run) return;
    this.run.clock.clear();
    this.run.network.closeAll();
    process.off('unhandledRejection', this.run.onRejection);
    this.run = undefined;
  }

  private begin(boots: boolean, isFirst = false): void {
    this.halt();
    this.setting.hardware.reset();
    this.telnetOpen = this.setting.model.hasTelnet === true;
    this.bluetooth.getsConsole = true;
    const clock = new Clock();
    const udp: Udp = new Udp(
      (run) => clock.add(() => this.guard(run), 0, false),
      (why) => {
        this.print(`Guru Meditation Error: ${why}`);
        this.reboot();
      },
      (size) => (network.pieceSize = Math.max(network.pieceSize, size)),
    );
    const network = new Network(
      this.setting.model.pieceSize,
      (code) => this.guard(code),
      udp,
      hasEsp32Drivers(this.setting.model),
    );
    const context = createContext(this.globals(clock, network, udp));
    runInContext(language, context);

    const ProgramPromise = runInContext('Promise', context) as PromiseConstructor;
    const onRejection: Run['onRejection'] = (reason, promise) => {
      if (promise instanceof Promise) throw reason;
      if ((promise as unknown) instanceof ProgramPromise)
        this.print(`Uncaught Error: Unhandled promise rejection: ${String(reason)}`);
    };
    process.on('unhandledRejection', onRejection);
    this.run = { context, clock, network, udp, onRejection };
    if (isFirst) this.execute(this.storage.read('.bootPowerOn') ?? '');
    if (boots) this.execute(this.storage.read('.bootcde') ?? '');
    this.setting.hardware.pins.rearmWatches();
  }

  private reboot(): void {
    queueMicrotask(() => this.setting.hardware.reboot(false));
  }

  private esp32(): object {
    return {
      getState: () => ({ BLE: this.bluetooth.isSet }),
      enableBLE: (isOn: boolean) => {
        this.bluetooth.isSet = isOn;
        for (const name of ['.varimg', '.bootcde', '.bootrst']) this.storage.erase(name);
        this.reboot();
        throw RESTARTED;
      },
    };
  }

  private globals(clock: Clock, network: Network, udp: Udp): object {
    const { model, hardware } = this.setting;
    const print = (...values: unknown[]) => this.print(...values);
    const restartSoon = (boots: boolean) => () => queueMicrotask(() => this.begin(boots));
    const { enableWatchdog, kickWatchdog, peek32, getResetInfo } = hardware.watchdog.api;
    const variables = new Variables();
    const modules: Record<string, object | undefined> = {
      net: { ...network.module, connect: network.dialler((host, port) => hardware.outside.dial(host, port)) },
      tls: model.tls && { connect: network.dialler((host, port) => hardware.outside.dial(host, port, true)) },
      crypto: model.tls ? crypto : { SHA1: crypto.SHA1 },
      ESP8266: model.radio === 'esp8266' ? { getResetInfo } : undefined,
      dgram: udp.module,
      Storage: this.storage,
      Wifi: hardware.radio && this.wifi(hardware.radio, variables),
      TelnetServer: model.hasTelnet
        ? { setOptions: ({ mode }: { mode: string }) => (this.telnetOpen = mode === 'on') }
        : undefined,
    };
    const epoch = Date.now() - clock.now();
    return {
      ...this.guarded(hardware.pins.api),
      ...Object.fromEntries(Array.from({ length: model.pins.count }, (_, pin) => [`D${pin}`, pin])),
      require(name: string) {
        if (!modules[name]) throw new Error(`Module "${name}" not found`);
        return modules[name];
      },
      print,
      console: { log: print, info: print, warn: print, error: print, debug: print, trace: print },
      ...createTimers(clock, (code) => this.guard(code)),
      getTime: () => (epoch + clock.now()) / 1000,
      atob,
      btoa,
      reset: restartSoon(false),
      load: restartSoon(true),
      process: {
        env: {
          BOARD: model.espruinoNames![0],
          VERSION: '2v29',
          MODULES: Object.keys(modules)
            .filter((name) => modules[name])
            .join(),
        },
        memory: variables.memory,
      },
      '\xff': { HttpCC: udp.clients, HttpSC: udp.sockets, HttpS: network.servers },
      ...(hasEsp32Drivers(model) && { ESP32: this.esp32() }),
      peek8: variables.peek8,
      poke8: variables.poke8,
      peek32,
      E: {
        enableWatchdog(seconds: number, isAuto = true) {
          enableWatchdog(seconds);
          if (isAuto) clock.add(kickWatchdog, 500, true);
        },
        kickWatchdog,
        reboot: () => this.reboot(),
        getAddressOf: variables.getAddressOf,
        setConsole: (_device: string, options?: { force?: boolean }) => (this.bluetooth.getsConsole = !options?.force),
        CRC32: (bytes: string) => crc32(Buffer.from(bytes, 'latin1')),
      },
    };
  }

  private wifi(radio: Radio, variables: Variables): Api {
    radio.leak = (details) => variables.lock(details);
    return { ...this.guarded(radio.api), restore: () => radio.api.restore(this.storage.read('.wificfg')) };
  }

  /** A callback from the hardware is queued as an event, and what it throws is the program's error. */
  private guarded(api: Api): Api {
    const guardCallback = (arg: unknown) =>
      typeof arg === 'function'
        ? (...results: unknown[]) => this.later(0, () => this.guard(() => void arg(...results)))
        : arg;
    return Object.fromEntries(
      Object.entries(api).map(([name, call]) => [
        name,
        (...args: unknown[]) => call(...(args.map(guardCallback) as never[])),
      ]),
    );
  }
}
