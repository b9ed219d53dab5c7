import { fileURLToPath } from 'node:url';
import { loadProject } from '../config';
import { checkPassword } from '../flash/identity';
import { simulate } from '../simulate';
import { UserError } from '../user-error';
import { ENGINES, findInterpreter } from '../virtual';
import type { TestBoard, TestBoardOptions } from './index';

/** Longer than an input's default debounce. */
const SETTLE_MS = 100;

const bytes = (text: string) => Buffer.from(text).toString('latin1');

export async function startBoard(app?: string | URL, options: TestBoardOptions = {}): Promise<TestBoard> {
  const { engine, password } = options;
  if (password !== undefined) checkPassword(password);
  const path = app instanceof URL ? fileURLToPath(app) : app;
  const project = loadProject(path, options.board, engine && ENGINES[engine]?.board);
  const log: string[] = [];
  const { board, identity, failure } = await simulate({
    app: path,
    ...project,
    interpreter: findInterpreter(engine, project.board),
    password,
    peers: Object.fromEntries(
      Object.entries(options.peers ?? {}).map(([host, url]) => [host, Number(new URL(url).port)]),
    ),
    watch: (started) => started.on('log', (line) => log.push(line)),
  });
  if (failure) {
    await board.stop();
    throw new UserError(failure);
  }

  return {
    url: board.url,
    password: identity.password,
    sealKey: identity.sealKey,
    log,
    fetch(route, init) {
      if (!route.startsWith('/')) throw new UserError(`The path "${route}" must start with a slash.`);
      const headers = new Headers(init?.headers);
      // A kept connection could be closed by `advance` or `powerCycle` just as it is used again.
      headers.set('Connection', 'close');
      return fetch(board.url + route, { ...init, headers });
    },
    level: (pin) => board.hardware.pins.level(pin),
    async setLevel(pin, level) {
      board.hardware.pins.apply(pin, level);
      await board.engine.advance(SETTLE_MS);
    },
    advance: (ms) => board.engine.advance(ms),
    addNetwork(ssid, key) {
      if (!board.hardware.radio) throw new UserError('This board has no radio.');
      board.hardware.radio.addRouter({ ssid: bytes(ssid), password: bytes(key) });
    },
    powerCycle: () => board.powerCycle(),
    stop: () => board.stop(),
  };
}
