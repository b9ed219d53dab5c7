import type { VirtualBoard } from '../../sim/board';
import { startPanel } from '../../sim/panel';
import type { Board } from '../boards';
import { PAGE_FILES } from '../build/generated';
import { loadProject, type Config } from '../config';
import { checkPassword, checkSealKey } from '../flash/identity';
import { parseNetwork } from '../network';
import { simulate } from '../simulate';
import { UserError } from '../user-error';
import { ENGINES, findInterpreter, type EngineName } from '../virtual';
import { onChange } from '../watch';

interface Options {
  board?: string;
  engine?: EngineName;
  port: number;
  state?: string;
  password?: string;
  key?: string;
  network?: string[];
  peer?: string[];
}

export async function run(app: string | undefined, { port, state, password, key, ...options }: Options): Promise<void> {
  if (password !== undefined) checkPassword(password);
  if (key !== undefined) checkSealKey(key);
  const peers = Object.fromEntries((options.peer ?? []).map(parsePeer));
  const routers = (options.network ?? []).map((text) => parseNetwork(text));
  const usualBoard = options.engine && ENGINES[options.engine].board;
  const project = loadProject(app, options.board, usualBoard);
  const interpreter = findInterpreter(options.engine, project.board);
  const watch = (board: VirtualBoard) => {
    for (const router of routers) board.hardware.radio?.addRouter(router);
    show(board);
  };

  const simulation = await simulate({ app, ...project, interpreter, port, state, password, key, peers, watch }).catch(
    (error: NodeJS.ErrnoException) => {
      throw error.code === 'EADDRINUSE' ? new UserError(`Port ${port} is in use. Choose another with --port.`) : error;
    },
  );
  const { board } = simulation;
  for (const warning of simulation.warnings) console.warn(warning);
  if (simulation.failure) {
    await board.stop();
    throw new UserError(simulation.failure);
  }

  // Well away from the board's port, whose neighbours further simulators will want.
  const panel = await startPanel(board, port > 0 && port < 64_000 ? port + 1000 : 0);
  panel.namePins(pinNames(project.board, project.config));
  const watched = (sources: string[]) => [...sources, ...PAGE_FILES, project.file];
  const stopWatching = onChange(watched(simulation.sources), async () => {
    try {
      const { board: named, config } = loadProject(app, options.board, usualBoard);
      if (named.name !== project.board.name)
        throw new UserError(`Start the simulator again to change it to ${named.name}.`);
      const { warnings, sources, failure } = await simulation.rebuild(config);
      panel.namePins(pinNames(named, config));
      console.log([...warnings, failure ?? 'rebuilt'].join('\n'));
      return watched(sources);
    } catch (error) {
      console.error(`${(error as Error).message}\nThe board goes on with the last build.`);
      return undefined;
    }
  });

  const stop = () => {
    stopWatching();
    panel.stop();
    void board.stop();
  };
  process.once('SIGINT', stop).once('SIGTERM', stop);
  if (simulation.identity.sealKey) console.log(`key   ${simulation.identity.sealKey}`);
  console.log(`login ${simulation.identity.password}\npanel ${panel.url}\nready ${board.url}`);
}

function parsePeer(text: string): [string, number] {
  const [, host, port] = /^([\w.-]+)=(\d+)$/.exec(text) ?? [];
  if (!(Number(port) >= 1 && Number(port) <= 65535))
    throw new UserError(`--peer takes HOST=PORT, such as 192.168.1.20=8081, not "${text}".`);
  return [host.toLowerCase(), Number(port)];
}

function pinNames({ pins: { button, led } }: Board, { pins = {} }: Config): Record<number, string> {
  return {
    [button]: 'boot button',
    [led]: 'LED',
    ...Object.fromEntries(Object.entries(pins).map(([name, { pin }]) => [pin, name])),
  };
}

function show(board: VirtualBoard): void {
  board.on('log', (line) => console.log(`board ${line}`));
  board.hardware.pins.on('edge', ({ pin, level }) => {
    if (level !== 'floating')
      console.log(`pin   GPIO ${pin} ${level === 1 ? 'high' : level === 0 ? 'low' : `${Math.round(level * 100)}%`}`);
  });
}
