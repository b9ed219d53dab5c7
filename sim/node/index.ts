import { fork, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import type { Engine, EngineSetting } from '../engine';
import type { Order } from './child';

/** Runs the `node` board's app in a process of its own. */
export class NodeEngine implements Engine {
  /** The app, and the folder that is its flash. */
  readonly app: string;
  readonly state: string;
  private child?: ChildProcess;
  /** Resolves when the last of its output has come. */
  private ended?: Promise<void>;
  private port = 0;
  private lastId = 0;

  constructor(readonly setting: EngineSetting) {
    this.app = join(setting.folder, 'app.cjs');
    this.state = join(setting.folder, 'state');
  }

  async powerOn(): Promise<void> {
    if (!existsSync(this.app)) return;
    const env = { ...process.env, PINROUTE_HOST: '127.0.0.1', PINROUTE_STATE: this.state };
    const child = fork(fileURLToPath(new URL('child.ts', import.meta.url)), [this.app], {
      env,
      execArgv: ['--import', import.meta.resolve('tsx')],
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    });
    this.child = child.setMaxListeners(0);
    const take = (bytes: string) => {
      this.port = Number(/listening on port (\d+)/.exec(bytes)?.[1] ?? this.port);
      this.setting.output(bytes);
    };
    for (const stream of [child.stdout!, child.stderr!]) stream.setEncoding('latin1').on('data', take);
    this.ended = once(child, 'close').then(([code, signal]) => {
      if (child === this.child) this.setting.output(`\nthe app has ended with ${code ?? signal}\n`);
    });
    // An app that serves says so first. One that does not is given a moment.
    const waiting = new AbortController();
    await Promise.race([
      once(child.stdout!, 'data'),
      this.ended,
      sleep(5000, undefined, waiting).catch(() => undefined),
    ]);
    waiting.abort();
  }

  async powerOff(): Promise<void> {
    const { child } = this;
    this.child = undefined;
    if (child?.kill('SIGKILL')) await once(child, 'exit');
  }

  async restart(how: 'reset' | 'load'): Promise<void> {
    await this.powerOff();
    if (how === 'load') await this.powerOn();
  }

  evaluate(expression: string): Promise<unknown> {
    return this.order({ evaluate: expression });
  }

  async advance(ms: number): Promise<void> {
    await this.order({ advance: ms });
  }

  private order(order: Omit<Order, 'id'>): Promise<unknown> {
    const [{ child }, id] = [this, this.lastId++];
    return new Promise((resolve) => {
      if (!child?.connected) return resolve(this.ended);
      const take = (answer: { id: number; value?: unknown } | null) => {
        if (child.connected && answer?.id !== id) return;
        child.off('message', take).off('close', take);
        resolve(child.connected ? answer?.value : this.ended);
      };
      child
        .on('message', take)
        .on('close', take)
        .send({ id, ...order }, () => undefined);
    });
  }

  accept(client: Socket): void {
    const inner = connect({ port: this.port, host: '127.0.0.1', noDelay: true, allowHalfOpen: true });
    inner.on('error', () => client.destroyed || client.resetAndDestroy());
    client.on('close', () => inner.destroy());
    client.pipe(inner).pipe(client);
  }

  /** It has no console, no hardware and no UDP. */
  type(): void {}
  later(): void {}
  async exchange(): Promise<undefined> {
    return undefined;
  }
}
