import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { stripVTControlCharacters } from 'node:util';
import { boardNames, DEFAULT_BOARD, loadBoard, type Board } from '../boards';
import type { Build } from '../build';
import { ownPath } from '../paths';
import { UserError } from '../user-error';
import type { Calls, Notice } from './child';
import type { Device } from './device';
import { install, storedProgram, type BoardConsole } from './espruino-install';
import { goneMessage, lostMessage, openMessage, otherBoardMessage } from './messages';
import { SerialLine } from './serial-line';
import type { Progress, Settings, Secrets } from './set-up';
import { STARTED } from './start-log';
import type { StoredProgram } from './stored-config';

/** Opening the port restarts many boards, and Espruino takes a moment to come up. */
const PROBES = 3;
const PROBE_SECONDS = 1;
/** A write may have to wait while Espruino compacts its Storage. */
const ANSWER_SECONDS = 20;
const LOAD = '\x10load()\n';
const TESTED_VERSION = /^2v2[89]/;

/** Enough for a start's log, with the ROM's own messages and a talkative app. */
const KEPT_OUTPUT = 65536;
const RETURN_SECONDS = 15;
/** How long a start that is still under way may take to show itself. */
const LATE_START_SECONDS = 5;

export class NoEspruino extends UserError {}
class Lost extends UserError {}

/** Espruino's console at the other end of a serial port. */
export class EspruinoBoard implements Device, BoardConsole {
  private readonly child = fork(ownPath('scripts/flash/child.ts'), {
    execArgv: ['--import', import.meta.resolve('tsx')],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  private readonly exit = once(this.child, 'exit');
  private readonly results = new Map<number, (result: unknown) => void>();
  private readonly failure: Promise<never>;
  private output = '';
  private board?: Board;
  private isInstalled = false;
  /** The port, once it has gone and come back. */
  private returned?: SerialLine;

  constructor(private readonly path: string) {
    this.failure = new Promise((_, reject) => {
      void this.exit.then(() => reject(new UserError('The uploader ended unexpectedly. Install pinroute again.')));
      this.child.on('message', (notice: Notice) => {
        if ('output' in notice) this.output = (this.output + notice.output).slice(-KEPT_OUTPUT);
        else if ('id' in notice) this.results.get(notice.id)!(notice.result);
        else if (notice.failure === 'open') reject(new UserError(openMessage(path, notice.reason)));
        else reject(new Lost(lostMessage(path)));
      });
    });
    this.failure.catch(() => undefined);
  }

  async connect(asked: string | undefined, probes = PROBES): ReturnType<Device['connect']> {
    await this.call('open', this.path);
    for (let probe = 0; probe < probes; probe++) {
      const answer = await this.call('execute', '[process.env.BOARD,process.env.VERSION].join()', PROBE_SECONDS);
      const [, name, version] = /"(\w+),([\w.]+)"/.exec(answer ?? '') ?? [];
      if (!name) continue;
      const warning = TESTED_VERSION.test(version) ? undefined : 'pinroute is tested with Espruino 2v28 and 2v29 only.';
      this.board = chooseBoard(name, asked);
      return { board: this.board, found: `Espruino ${version} on ${name}`, warning };
    }
    throw new NoEspruino(`Espruino does not answer on ${this.path}. Press the board's reset button, and flash again.`);
  }

  async evaluate(expression: string): Promise<unknown> {
    // In Base64, no text in the value can be taken for the console's own.
    const outcome = `(function(){try{return{value:${expression}}}catch(e){return{error:""+e}}})()`;
    const answer = await this.call('execute', `btoa(JSON.stringify(${outcome}))`, ANSWER_SECONDS);
    let parsed: { value?: unknown; error?: string };
    try {
      parsed = JSON.parse(atob(JSON.parse(answer ?? '') as string)) as typeof parsed;
    } catch {
      throw new UserError(lostMessage(this.path));
    }
    if (parsed.error !== undefined) throw new UserError(`The board refused a step: ${parsed.error}`);
    return parsed.value;
  }

  async upload(name: string, bytes: string, progress: (done: number) => void): Promise<void> {
    const steps = await this.call('uploadSteps', name, bytes);
    for (const [index, step] of steps.entries()) {
      await this.evaluate(step);
      progress(Math.round((bytes.length * (index + 1)) / steps.length));
    }
  }

  storedProgram(): Promise<StoredProgram> {
    return storedProgram(this);
  }

  async install({ code }: Build, settings: Settings, progress: Progress): Promise<Secrets> {
    await this.call('type', '\x10reset()\n');
    await sleep(500);
    const secrets = await install(this, { code, board: this.board!, progress, ...settings });
    this.isInstalled = true;
    return secrets;
  }

  async restart(): Promise<void> {
    this.output = '';
    await this.call('type', LOAD);
  }

  async outputUntil(pattern: RegExp, seconds: number): Promise<string> {
    if (this.returned) return this.returned.textUntil(pattern, seconds);
    const deadline = Date.now() + seconds * 1000;
    try {
      while (!pattern.test(this.output) && Date.now() < deadline) await Promise.race([sleep(50), this.failure]);
    } catch (error) {
      if (!(error instanceof Lost && this.isInstalled)) throw error;
      await this.reopen();
      return this.outputUntil(pattern, seconds);
    }
    return stripVTControlCharacters(Buffer.from(this.output, 'latin1').toString());
  }

  /** A chip that is its own USB device may take its port away while it restarts. */
  private async reopen(): Promise<void> {
    await this.close();
    const line = new SerialLine(this.path);
    const opens = () =>
      line.open().then(
        () => true,
        () => false,
      );
    for (const deadline = Date.now() + RETURN_SECONDS * 1000; !(await opens()); await sleep(200)) {
      if (Date.now() > deadline) throw new UserError(goneMessage(this.path));
    }
    this.returned = line;
    // What it printed meanwhile is lost, so it may have to start once more to be seen.
    if (!(await line.waitFor(STARTED, LATE_START_SECONDS))) line.send(LOAD);
  }

  async close(): Promise<void> {
    this.child.kill();
    await this.exit;
    await this.returned?.close();
  }

  private call<Name extends keyof Calls>(
    name: Name,
    ...args: Parameters<Calls[Name]>
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    const id = this.results.size;
    const result = new Promise((resolve) => this.results.set(id, resolve));
    this.child.send({ id, name, args }, () => undefined);
    // EspruinoTools starts its own clock only once a write has gone out, and on a stuck port that is never.
    const stuck = sleep((ANSWER_SECONDS + 5) * 1000, undefined, { ref: false }).then(() => {
      throw new UserError(lostMessage(this.path));
    });
    return Promise.race([this.failure, result, stuck]) as Promise<Awaited<ReturnType<Calls[Name]>>>;
  }
}

/** The desktop build stands in for any board. */
function chooseBoard(espruinoName: string, asked: string | undefined): Board {
  if (espruinoName === 'LINUX') return loadBoard(asked ?? DEFAULT_BOARD);
  const found = boardNames.map(loadBoard).find(({ espruinoNames }) => espruinoNames?.includes(espruinoName));
  if (found && asked !== undefined && asked !== found.name) {
    throw new UserError(otherBoardMessage(found.name, asked));
  }
  if (found) return found;
  if (asked !== undefined) return loadBoard(asked);
  throw new UserError(
    `pinroute does not know the board ${espruinoName}. To try anyway, name the nearest with --board.`,
  );
}
