import { DEFAULT_BOARD, loadBoard, type Board } from '../boards';
import { build, type Build } from '../build';
import { readProject, type Config } from '../config';
import { chooseConfig } from '../config/choose';
import type { Device } from '../flash/device';
import { EspruinoBoard, NoEspruino } from '../flash/espruino-board';
import { checkPassword, checkSealKey } from '../flash/identity';
import { KalumaBoard } from '../flash/kaluma-board';
import { NodeMcuBoard } from '../flash/nodemcu-board';
import { findPort } from '../flash/ports';
import { progressLine } from '../flash/progress';
import { joiningCode } from '../flash/qr';
import { followStart, STARTED, type Start } from '../flash/start-log';
import { labelled, readStoredConfig } from '../flash/stored-config';
import { parseNetwork } from '../network';
import { UserError } from '../user-error';

interface Options {
  board?: string;
  device?: string;
  port?: number;
  password?: string;
  key?: string;
  wifi?: string;
  image?: string;
  yes?: boolean;
}

/** Espruino formats its Storage first. */
const FIRST_START_PROBES = 20;
const DEVICES = { espruino: EspruinoBoard, nodemcu: NodeMcuBoard, kaluma: KalumaBoard };

export async function run(app: string | undefined, options: Options): Promise<void> {
  if (options.password !== undefined) checkPassword(options.password);
  if (options.key !== undefined) checkSealKey(options.key);
  const project = readProject(app);
  const asked = options.board ?? project.boardName;
  const { runtime } = loadBoard(asked ?? DEFAULT_BOARD);
  if (runtime === 'node')
    throw new UserError('The node board is not flashed. Run pinroute build, and then node dist/app.js.');
  const network = options.wifi === undefined ? undefined : parseNetwork(options.wifi, runtime);
  const path = options.device ?? (await findPort());
  const builds = new Map<string, Build>();
  const buildFor = async (board: Board, config: Config = project.configFor(board)) => {
    // Before anything is erased, and also if the build fails.
    if (builds.size === 0) for (const caution of Object.values(board.cautions ?? {})) console.warn(caution);
    const key = JSON.stringify([board.name, config]);
    const built = builds.get(key) ?? (await build({ app, board, port: options.port, config }));
    builds.set(key, built);
    if (network && !built.usesWifi)
      throw new UserError('--wifi needs a board with a radio, and an app that uses wifi().');
    if (options.key !== undefined && !built.usesSeal)
      throw new UserError('--key needs an app that uses pinroute/sealed.');
    return built;
  };

  let device: Device = new DEVICES[runtime](path);
  const connectAfterInstalling = async (error: unknown) => {
    if (!(error instanceof NoEspruino)) throw error;
    await device.close();
    const { installEspruino } = await import('../blank');
    await installEspruino(path, { asked, image: options.image, yes: options.yes, check: buildFor });
    const fresh = (device = new EspruinoBoard(path));
    return fresh.connect(asked, FIRST_START_PROBES);
  };
  const prepare = async (board: Board) => {
    const choice = chooseConfig(project, board, await readStoredConfig(device, board));
    return { ...choice, built: await buildFor(board, choice.config) };
  };
  try {
    console.log(`Connecting to ${path}`);
    const { board, found, warning } = await device.connect(asked).catch(connectAfterInstalling);
    console.log(`Found ${found}`);
    if (options.image !== undefined && builds.size === 0)
      console.warn('It has its runtime already, so --image is not used.');
    const { built, config, notes } = await prepare(board).catch(async (error: unknown) => {
      await device.release?.().catch(() => undefined);
      throw error;
    });
    for (const note of notes) console.log(note);
    const seal = built.usesSeal ? { key: options.key } : undefined;
    for (const line of [warning ?? [], built.warnings].flat()) console.warn(line);
    const identity = await device
      .install(labelled(built, board, config), { password: options.password, network, seal }, progressLine())
      .catch(async (error: unknown) => {
        // The earlier program may still be whole, and may have a relay to look after.
        await device.restart().catch(() => undefined);
        await device.outputUntil(STARTED, 1).catch(() => undefined);
        throw error;
      });

    console.log('Checksum verified. Restarting');
    if (identity.sealKey) console.log(`Its key for sealed messages is ${identity.sealKey}`);
    const start = await device
      .restart()
      .then(() => followStart(device, built))
      .catch((error: unknown) => {
        console.log(`The board's password, for when it runs, is ${identity.password}`);
        throw error;
      });
    if (start.network) return showWayIn(start, start.network, identity.password);
    if (start.awaitsRadio)
      return console.log('The app is installed. It does not use wifi(), and will listen once it has joined a network.');
    console.log(
      start.port === undefined
        ? 'The app is installed. It starts no server, so only pinroute monitor can show whether it runs.'
        : `Done. ${board.radio ? 'The app does not use wifi()' : 'This board has no radio'}, so there is no network to join.`,
    );
  } finally {
    await device.close();
  }
}

function showWayIn(
  { port, problem }: Start,
  { name, address, isOwn }: NonNullable<Start['network']>,
  password: string,
): void {
  if (problem && isOwn)
    console.warn(`The board has not joined its network: ${problem}. It keeps trying, and offers its own meanwhile.`);
  console.log(`\n  Network   ${name}\n  Password  ${password}`);
  if (port !== undefined) console.log(`  URL       http://${address}${port === 80 ? '' : `:${port}`}/`);
  if (isOwn) console.log(`\nA phone joins it with this code:\n\n${joiningCode(name, password)}`);
  else console.log("\nThat is the board's password, which its page asks for on that network.");
}
