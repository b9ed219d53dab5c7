import { ACCESS_POINT_ADDRESS, type Identity } from '../../firmware/device/formats';
import { boardNames, DEFAULT_BOARD, loadBoard, type Board } from '../boards';
import { build } from '../build';
import { readProject } from '../config';
import { checkPassword } from '../flash/identity';
import { install } from '../flash/install';
import { findPort } from '../flash/ports';
import { SerialBoard } from '../flash/serial-board';
import { parseNetwork } from '../network';
import { UserError } from '../user-error';

interface Options {
  board?: string;
  device?: string;
  port?: number;
  password?: string;
  wifi?: string;
}

/** Beyond the firmware's own deadline for joining. */
const RADIO_SECONDS = 35;
const TESTED_VERSION = /^2v2[89]/;

export async function run(app: string | undefined, options: Options): Promise<void> {
  if (options.password !== undefined) checkPassword(options.password);
  const network = options.wifi === undefined ? undefined : parseNetwork(options.wifi);
  const project = readProject(app);
  const path = options.device ?? (await findPort());
  const device = new SerialBoard(path);
  try {
    console.log(`Connecting to ${path}`);
    const { name, version } = await device.connect();
    const board = chooseBoard(name, options.board ?? project.boardName);
    console.log(`Found Espruino ${version} on ${name}`);
    if (!TESTED_VERSION.test(version)) console.warn('pinroute is tested with Espruino 2v28 and 2v29 only.');

    const { code, warnings, usesWifi } = await build({
      app,
      board,
      port: options.port,
      config: project.configFor(board),
    });
    if (network && !usesWifi) throw new UserError('--wifi needs a board with a radio, and an app that uses wifi().');
    for (const warning of warnings) console.warn(warning);
    await device.reset();
    const identity = await install(device, {
      code,
      password: options.password,
      network,
      progress: progressLine(),
    }).catch(async (error: unknown) => {
      // The earlier program is still whole, and may have a relay to look after.
      await device.restart().catch(() => undefined);
      throw error;
    });

    console.log('Checksum verified. Restarting');
    const log = await device.restart();
    throwIfCrashed(log);
    const port = /listening on port (\d+)/.exec(log)?.[1];
    if (!port) console.warn('The app is installed, but it has not started a server so far.');
    if (!usesWifi)
      return console.log(
        `Done. ${board.radio ? 'The app does not use wifi()' : 'This board has no radio'}, so there is no network to join.`,
      );
    await showWayIn(device, identity, port && port !== '80' ? `:${port}` : '');
  } finally {
    await device.close();
  }
}

function throwIfCrashed(log: string): void {
  const crash = /Uncaught.*/.exec(log);
  if (crash) throw new UserError(`The app is installed, but it threw while it was starting:\n${crash[0]}`);
}

/** A board with a saved network tries that before it offers its own. */
async function showWayIn(device: SerialBoard, identity: Identity, port: string): Promise<void> {
  const log = await device.outputUntil(/(pinroute: (access point|joined)|Uncaught) .*\r?\n/, RADIO_SECONDS);
  throwIfCrashed(log);
  const [, network = identity.name, address = ACCESS_POINT_ADDRESS] =
    /pinroute: joined (".*") at (\S+)/.exec(log) ?? [];
  const problem = /pinroute: not joined: (.*)/.exec(log)?.[1];
  if (problem)
    console.warn(`The board has not joined its network: ${problem}. It keeps trying, and offers its own meanwhile.`);
  console.log(`\n  Network   ${network}\n  Password  ${identity.password}\n  URL       http://${address}${port}/`);
  if (network !== identity.name)
    console.log("\nThat is the board's password, which its page asks for on that network.");
}

/** The desktop build stands in for any board. */
function chooseBoard(espruinoName: string, asked: string | undefined): Board {
  if (espruinoName === 'LINUX') return loadBoard(asked ?? DEFAULT_BOARD);
  const found = boardNames.map(loadBoard).find(({ espruinoNames }) => espruinoNames.includes(espruinoName));
  if (found && asked !== undefined && asked !== found.name) {
    throw new UserError(
      `This is an ${found.name}, not an ${asked}. Change --board or pinroute.json, or plug in the other board.`,
    );
  }
  if (found) return found;
  if (asked !== undefined) return loadBoard(asked);
  throw new UserError(
    `pinroute does not know the board ${espruinoName}. To try anyway, name the nearest with --board.`,
  );
}

/** One line that updates on a terminal, and a line for each quarter in a log. */
function progressLine(): (done: number, total: number) => void {
  let lastQuarter = -1;
  return (done, total) => {
    const text = `Writing ${total} bytes: ${Math.floor((100 * done) / total)}%`;
    const quarter = Math.floor((4 * done) / total);
    if (process.stdout.isTTY) process.stdout.write(`\r${text}${done === total ? '\n' : ''}`);
    else if (quarter !== lastQuarter) console.log(text);
    lastQuarter = quarter;
  };
}
