import { isIP } from 'node:net';
import pLimit from 'p-limit';
import { loadBoard, type Board } from '../boards';
import { build, type Build } from '../build';
import { readProject, type Config } from '../config';
import { chooseConfig, type Held } from '../config/choose';
import { pinsOfApp } from '../deploy/app-pins';
import { askConfig } from '../deploy/ask-config';
import { passwordFrom, Remote, urlOf } from '../deploy/remote';
import { update } from '../deploy/update';
import { otherBoardMessage } from '../flash/messages';
import { UserError } from '../user-error';

interface Target {
  url: URL;
  remote: Remote;
  report: (step: string) => void;
}

const AT_ONCE = 8;

export async function run(words: string[], options: { board?: string; password?: string }): Promise<void> {
  const [app, ...hosts] = /\.[cm]?[jt]s$/.test(words[0]) ? words : [undefined, ...words];
  if (hosts.length === 0) throw new UserError('Name a board to update: pinroute deploy app.ts garage.local');
  const given = hosts.map((word) => splitPassword(word!, options.password));
  const targets = [...new Map(given.map((one) => [one.url.host, one])).values()].map(({ url, password }) => ({
    url,
    remote: new Remote(url, password),
    report: reporterFor(url.host),
  }));
  const project = readProject(app);
  const asked = options.board ?? project.boardName;
  const buildFor = builderOf(app);

  const ask = async ({ remote }: Target) => {
    const running = await remote.describe();
    if (asked !== undefined && asked !== running.board) throw new UserError(otherBoardMessage(running.board, asked));
    const board = loadBoard(running.board);
    return { board, port: running.port, held: await askConfig(remote, board, () => pinsOfApp(app, board)) };
  };
  const named = new Map<string, string>();
  const prepare = async (target: Target & Awaited<ReturnType<typeof ask>>) => {
    const { url, board, port, held, report } = target;
    const { config, notes } = chooseConfig(project, board, held, targets.length > 1);
    const built = await buildFor(board, port, config);
    notes.forEach(report);
    const { hostname } = config;
    if (hostname !== undefined && named.has(hostname))
      report(`${named.get(hostname)} is called "${hostname}" too. If that is another board, rename one of them.`);
    if (hostname !== undefined) named.set(hostname, url.host);
    return { built, losesAddress: losesName(url, held, config) };
  };

  const outcomes = new Map(targets.map(({ url }) => [url.host, '']));
  /** A board that fails a step takes no part in the next. */
  const each = async <Given extends Target, More>(
    some: Given[],
    atOnce: number,
    step: (one: Given) => Promise<More>,
  ) => {
    const limit = pLimit(atOnce);
    const results = some.map((one) =>
      limit(() => step(one)).then(
        (more) => [{ ...one, ...more }],
        (error: Error) => {
          process.exitCode = 1;
          outcomes.set(one.url.host, `FAILED  ${one.url.host}: ${error.message}`);
          return [];
        },
      ),
    );
    return (await Promise.all(results)).flat();
  };
  // A build blocks this process for seconds, which a board in mid-upload would not wait for. So all come first.
  const ready = await each(await each(targets, AT_ONCE, ask), 1, prepare);
  await each(ready, AT_ONCE, async ({ url, remote, built, losesAddress, report }) => {
    const outcome = await update(remote, async () => built, report).catch((error: Error) => {
      throw losesAddress
        ? new UserError(`${error.message}. This update changes its name, so give its IP address`)
        : error;
    });
    outcomes.set(url.host, `ok      ${url.host}: ${outcome}`);
  });
  console.log(`\n${[...outcomes.values()].join('\n')}`);
}

/** Boards that are alike share a build. */
function builderOf(app: string | undefined): (board: Board, port: number, config: Config) => Promise<Build> {
  const builds = new Map<string, Promise<Build>>();
  const said = new Set<string>();
  const warn = (warning: string) => said.has(warning) || (said.add(warning), console.warn(warning));
  const buildOnce = async (board: Board, port: number, config: Config) => {
    Object.values(board.cautions ?? {}).forEach(warn);
    const built = await build({ app, board, port, config });
    if (!built.takesUpdates)
      throw new UserError(
        'the app does not use updates(), so the board could not be told to keep it, nor be updated again',
      );
    if (built.usesSeal)
      warn('This app seals. A board that has not had such an app over USB has no key, and will go back.');
    built.warnings.forEach(warn);
    return built;
  };
  return (board, port, config) => {
    const key = JSON.stringify([board.name, port, config]);
    return builds.get(key) ?? builds.set(key, buildOnce(board, port, config)).get(key)!;
  };
}

/** Whether the board is being called by a name that the new program will not answer to. */
function losesName({ hostname: called }: URL, { settings }: Held, { hostname, hosts }: Config): boolean {
  const wasListed = Array.isArray(settings?.hosts) && settings.hosts.includes(called);
  const isRenamed = settings?.hostname !== hostname;
  return !isIP(called) && !hosts?.includes(called) && (wasListed || isRenamed);
}

/** `PASSWORD@HOST` gives one board a password of its own. */
function splitPassword(word: string, shared: string | undefined): { url: URL; password: string } {
  const at = word.lastIndexOf('@');
  const url = urlOf(word.slice(at + 1));
  const password = passwordFrom(at < 0 ? shared : word.slice(0, at));
  if (password === undefined)
    throw new UserError(
      `An update needs the password of ${url.host}. Give --password, PINROUTE_PASSWORD or PASSWORD@${url.host}.`,
    );
  return { url, password };
}

function reporterFor(host: string): (step: string) => void {
  let last = '';
  return (step) => {
    if (step !== last) console.log(`${host}: ${step}`);
    last = step;
  };
}
