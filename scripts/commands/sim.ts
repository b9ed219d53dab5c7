import type { VirtualBoard } from '../../sim/board';
import { loadBoard } from '../boards';
import { checkPassword } from '../flash/identity';
import { requireEspruino, simulate } from '../simulate';
import { UserError } from '../user-error';

interface Options {
  board: string;
  engine: 'node' | 'espruino';
  port: number;
  state?: string;
  password?: string;
}

export async function run(app: string | undefined, { port, state, password, ...options }: Options): Promise<void> {
  if (password !== undefined) checkPassword(password);
  const espruino = options.engine === 'espruino' ? requireEspruino() : undefined;
  const lines: string[] = [];
  const watch = (board: VirtualBoard) => {
    show(board);
    board.on('log', (line) => lines.length < 100 && lines.push(line));
  };

  const { board, warnings } = await simulate({
    app,
    board: loadBoard(options.board),
    espruino,
    port,
    state,
    password,
    watch,
  }).catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'EADDRINUSE' ? new UserError(`Port ${port} is in use. Choose another with --port.`) : error;
  });
  for (const warning of warnings) console.warn(warning);
  if (lines.some((line) => line.startsWith('Uncaught'))) {
    await board.stop();
    throw new UserError('The app threw while it was starting.');
  }
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void board.stop());
  console.log(`ready ${board.url}`);
}

function show(board: VirtualBoard): void {
  board.on('log', (line) => console.log(`board ${line}`));
  board.hardware.pins.on('edge', ({ pin, level }) => {
    if (level !== 'floating') console.log(`pin   GPIO ${pin} ${level ? 'high' : 'low'}`);
  });
  board.hardware.radio?.on('accessPoint', ({ ssid, password }) => console.log(`radio ${ssid}, password ${password}`));
}
