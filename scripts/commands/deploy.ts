import pLimit from 'p-limit';
import { loadBoard } from '../boards';
import { build, type Build } from '../build';
import { readProject } from '../config';
import { passwordFrom, Remote, urlOf, type Running } from '../deploy/remote';
import { update } from '../deploy/update';
import { otherBoardMessage } from '../flash/messages';
import { UserError } from '../user-error';

const AT_ONCE = 8;

export async function run(words: string[], options: { board?: string; password?: string }): Promise<void> {
  const [app, ...hosts] = /\.[cm]?[jt]s$/.test(words[0]) ? words : [undefined, ...words];
  if (hosts.length === 0) throw new UserError('Name a board to update: pinroute deploy app.ts garage.local');
  const targets = new Map(
    hosts.map((word) => splitPassword(word!, options.password)).map((target) => [target.url.host, target]),
  );
  const project = readProject(app);
  const asked = options.board ?? project.boardName;

  const builds = new Map<string, Promise<Build>>();
  const buildOnce = async (name: string, port: number) => {
    const board = loadBoard(name);
    for (const caution of Object.values(board.cautions ?? {})) console.warn(caution);
    const built = await build({ app, board, port, config: project.configFor(board) });
    if (!built.takesUpdates)
      throw new UserError(
        'the app does not use updates(), so the board could not be told to keep it, nor be updated again',
      );
    if (built.usesSeal)
      console.warn('This app seals. A board that has not had such an app over USB has no key, and will go back.');
    for (const warning of built.warnings) console.warn(warning);
    return built;
  };
  const buildFor = ({ board, port }: Running) => {
    if (asked !== undefined && asked !== board) throw new UserError(otherBoardMessage(board, asked));
    const key = `${board} ${port}`;
    return builds.get(key) ?? builds.set(key, buildOnce(board, port)).get(key)!;
  };

  const limit = pLimit(AT_ONCE);
  const outcomes = await Promise.all(
    [...targets].map(([host, { url, password }]) =>
      limit(() => update(new Remote(url, password), buildFor, reporterFor(host))).then(
        (outcome) => `ok      ${host}: ${outcome}`,
        (error: Error) => ((process.exitCode = 1), `FAILED  ${host}: ${error.message}`),
      ),
    ),
  );
  console.log(`\n${outcomes.join('\n')}`);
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
