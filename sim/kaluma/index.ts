import { buildSync } from 'esbuild';
import { readFileSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { createContext, runInContext } from 'node:vm';
import type { EngineSetting } from '../engine';
import { GuestEngine, type Effects } from '../guest/engine';
import { startProgram, type Interpreter } from '../guest/interpreter';
import { findProgram } from '../real/locate';
import { KalumaConsole } from './console';

/** The name under which the flash keeps the program. No file can have it. */
export const PROGRAM = '\0program';
/** Set in the flash of a board whose app has no `wifi()`, and so would join a network by code of its own. */
export const JOINED_BY_APP = '\0joined';
/** As a line, under the 256 bytes that JerryScript's prompt reads. */
const LONGEST_PART = 56;
const ENDINGS = { 10: 'fatal error: JerryScript is out of memory' };

export const MODEL = buildSync({
  entryPoints: [fileURLToPath(new URL('model.js', import.meta.url))],
  bundle: true,
  minify: true,
  target: 'es2019',
  write: false,
}).outputFiles[0].text;

const parts = (text: string, size: number) => text.match(new RegExp(`[^]{1,${size}}`, 'g')) ?? [];

/** Lines that hand `text` to a function as numbers. JerryScript would keep a string literal for ever. */
const calls = (name: string, text: string) =>
  parts(text, LONGEST_PART).map((part) => `void ${name}(${Buffer.from(part).join()})`);

/** Runs a bundle against a model of Kaluma: on the real JerryScript, or on V8. */
export class KalumaEngine extends GuestEngine {
  /** If set, it collects the turns, so that they can be played again. */
  transcript?: string[];
  private lastAir = '';
  /** What a soft reset leaves of the network's state. */
  private leftovers?: string;
  /** Only a real reset stops the watchdog. */
  private watchdogSeconds?: number;
  private readonly console = new KalumaConsole({
    output: (bytes) => this.setting.output(bytes),
    evaluate: (line) => this.send('console', line),
    restart: (how) => this.restart(how),
    program: () => this.flash.files.get(PROGRAM) ?? '',
    store: (program) => {
      this.flash.write(PROGRAM, program);
      // As when the simulator installs it. Only `wifi()` starts an access point.
      if (program.includes('.ap_mode(')) this.flash.erase(JOINED_BY_APP);
      else this.flash.write(JOINED_BY_APP, '');
    },
  });

  constructor(
    setting: EngineSetting,
    private readonly jerry?: string,
  ) {
    super(setting, 'kaluma.json');
  }

  protected async startInterpreter(): Promise<Interpreter> {
    this.console.clear();
    this.lastAir = '';
    if (this.jerry === undefined) return startV8();
    // It writes its output only when its buffer is full, unless that is a terminal.
    const unbuffered = findProgram('stdbuf') ? ['stdbuf', '-oL'] : [];
    const interpreter = startProgram([...unbuffered, this.jerry, '--no-prompt'], this.setting.folder, ENDINGS);
    const collect = 'var $model = "", $add = (...codes) => $model += String.fromCharCode(...codes)';
    await interpreter.run([collect, ...calls('$add', MODEL), 'eval($model), $model = $sim.end()'].join('\n'));
    return interpreter;
  }

  /** Promises' jobs run between two lines. */
  protected turnFor(line: string): string {
    const turn = (text: string) => [...calls('$sim.add', text), '$sim.turn()'];
    const air = this.air();
    const news = air === this.lastAir ? [] : turn(`0 air ${escape(air)}`);
    this.lastAir = air;
    // The program's text is left out, and its start only marked.
    const event = line.split(' ')[1];
    this.transcript?.push(news.join(';'), event === 'start' ? event : event === 'program' ? '' : turn(line).join(';'));
    return [...news, ...turn(line), '$sim.end()'].join('\n');
  }

  /** The driver's calls block, so the guest must know their outcome beforehand. */
  private air(): string {
    const { routers, station, faults } = this.setting.hardware.radio!;
    return JSON.stringify({
      routers: routers.flatMap((router) =>
        router.on ? { ...router, ip: this.setting.hardware.radio!.leaseFrom(router) } : [],
      ),
      ip: station?.ip,
      isLinked: station !== undefined,
      isSilent: faults.silent,
      isJoinedByApp: this.flash.files.has(JOINED_BY_APP),
    });
  }

  async restart(how: 'reset' | 'load'): Promise<void> {
    await this.send('softReset');
    await super.restart(how);
  }

  protected async boot(why: string): Promise<void> {
    if (why === 'power') this.leftovers = this.watchdogSeconds = undefined;
    if (this.leftovers !== undefined) await this.send('leftovers', this.leftovers);
    if (this.watchdogSeconds !== undefined) this.setting.hardware.watchdog.start(this.watchdogSeconds);
    await this.sendFiles([...this.flash.files.keys()].filter((name) => !name.startsWith('\0')));
    if (why === 'reset') return;
    for (const part of parts(this.flash.files.get(PROGRAM) ?? '', 1024)) await this.send('program', part);
    await this.send('start');
  }

  type(bytes: string): void {
    this.console.type(bytes);
  }

  async exchange(): Promise<undefined> {
    return undefined;
  }

  protected ownEffects(): Effects {
    const radio = () => this.setting.hardware.radio!;
    return {
      crash: (deed) => {
        this.setting.output(`Uncaught crash: Kaluma ${deed}\r\n`);
        void this.powerOff();
      },
      leftovers: (json) => (this.leftovers = json),
      watchdog: (seconds) => this.setting.hardware.watchdog.start((this.watchdogSeconds = Number(seconds))),
      connect: (ssid, password) => radio().joinAtOnce(ssid, password),
      disconnect: () => radio().api.disconnect(),
      accessPoint: (ssid, password) => {
        if (ssid !== undefined) return radio().api.startAP(ssid, { password });
        radio().api.stopAP();
        radio().api.disconnect();
      },
    };
  }
}

function startV8(): Interpreter {
  let output = '';
  const context = createContext({ print: (line: string) => void (output += `${line}\n`) });
  runInContext(readFileSync(new URL('dates.js', import.meta.url), 'utf8'), context);
  runInContext(MODEL, context);
  const GuestPromise = runInContext('Promise', context) as PromiseConstructor;
  // JerryScript says nothing of these.
  const onRejection = (reason: unknown, promise: unknown) => {
    if (promise instanceof Promise && !(promise instanceof GuestPromise)) throw reason;
  };
  process.on('unhandledRejection', onRejection);
  return {
    async run(source) {
      output = '';
      runInContext(source, context);
      await nextTurn();
      return output;
    },
    stop: async () => void process.off('unhandledRejection', onRejection),
  };
}
