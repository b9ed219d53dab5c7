import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Probe } from '../../scripts/check/probe.ts';
import { ownPath } from '../../scripts/paths.ts';

/** Only against a command that hangs. Each has its own deadlines. */
const COMMAND_MS = 60 * 60_000;
const POLL_MS = 1000;

/** The ways to the board, and what the steps have learnt of it. */
export class BoardUnderTest {
  /** From what `flash` has printed. `reported` is the board's URL, if it has joined. */
  password;
  reported;
  /** Once it has joined: where it is reached, and its data file. */
  url;
  kind;

  constructor(options) {
    this.options = options;
  }

  /** Runs the command in this folder, whose pinroute.json is the default. Its output is shown, and returned. */
  async pinroute(...args) {
    const child = spawn(process.execPath, [ownPath('scripts/pinroute.js'), ...args], {
      cwd: ownPath('test/board'),
      env: { ...process.env, PINROUTE_PASSWORD: this.password },
      stdio: ['inherit', 'pipe', 'pipe'],
      timeout: COMMAND_MS,
    });
    let output = '';
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text) => ((output += text), process.stdout.write(text)));
    const [code] = await once(child, 'close');
    return { code, output };
  }

  /** The body of a reply, which must be 200. */
  async text(request) {
    const probe = new Probe(this.url, this.password);
    const { status, body } = await probe.ask(request).finally(() => probe.closeAll());
    if (status !== 200) throw new Error(`${request} got status ${status}`);
    return body;
  }

  async json(request) {
    return JSON.parse(await this.text(request));
  }

  /** Asks until the reply is as wanted. A board that is restarting may fail in any way meanwhile. */
  async until(request, isWanted, otherwise) {
    let last;
    for (const deadline = Date.now() + this.options.timeout * 1000; Date.now() < deadline; await sleep(POLL_MS)) {
      try {
        const reply = await this.json(request);
        if (isWanted(reply)) return reply;
        last = otherwise;
      } catch (error) {
        last = `it does not answer (${error.code ?? error.message})`;
      }
    }
    throw new Error(`after ${this.options.timeout} s, ${last}`);
  }
}
