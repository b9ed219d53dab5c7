/** Asks a board on the network for the set-up that it has. */
import type { Board } from '../boards';
import { isRecord } from '../config';
import { pinsOf, type Held } from '../config/choose';
import { isDefaultName } from '../flash/identity';
import { Unreachable, type Remote, type Reply } from './remote';

type Seen = Record<string, { pin?: unknown; mode?: unknown } | undefined>;

/** `pinsOfApp` gives those that the new app declares in its own code. */
export async function askConfig(remote: Remote, board: Board, pinsOfApp: () => Promise<Seen>): Promise<Held> {
  const isConfig = (reply: Reply) =>
    reply.status === 200 && typeof reply.fields.format === 'number' && reply.fields.board === board.name;
  // The app may have a route of its own there, which can do anything.
  const usual = await remote.get('/config').catch((error: unknown) => {
    if (!(error instanceof Unreachable)) throw error;
    return undefined;
  });
  if (usual && isConfig(usual)) return { settings: usual.fields };
  const reply = await remote.get('/firmware?config=1');
  if (isConfig(reply)) return { settings: reply.fields };
  // The first release ignores the query.
  if (reply.status !== 200 || typeof reply.fields.program !== 'string')
    return { doubt: `answers with something else than its set-up (${reply.status})`, hidesName: true };
  return judgeOld(remote, board, pinsOfApp);
}

/** The first release shows its name, and each pin's number and mode, but no other option. */
async function judgeOld(remote: Remote, board: Board, pinsOfApp: () => Promise<Seen>): Promise<Held> {
  const name = await askName(remote);
  const listed = await askPins(remote);
  const pins = listed ?? {};
  const hostname = name === undefined || isDefaultName(name) ? undefined : name;
  const isAmong = (declared: Seen) =>
    Object.entries(pins).every(([key, seen]) => declared[key]?.pin === seen?.pin && declared[key]?.mode === seen?.mode);
  const own = [
    ...(name === undefined ? ['perhaps a name'] : hostname === undefined ? [] : [`the name ${hostname}`]),
    ...(listed ? [] : ['perhaps pins']),
    ...(isAmong(pinsOf(board)) || isAmong(await pinsOfApp()) ? [] : [`the pins ${Object.keys(pins).join(', ')}`]),
  ];
  if (own.length === 0) return { settings: {} };
  return {
    settings: { hostname, pins },
    doubt: `has ${own.join(' and ')}, and its program is too old to tell the rest of its set-up`,
    hidesOptions: true,
    hidesName: name === undefined,
  };
}

async function askName(remote: Remote): Promise<string | undefined> {
  for (const path of ['/status', '/wifi']) {
    const { hostname } = (await remote.get(path)).fields;
    if (typeof hostname === 'string') return hostname.replace(/\.local$/, '');
  }
  // An app without those routes still says its name when it is called by another.
  const { error } = (await remote.get('/firmware', 'unknown.invalid')).fields;
  return typeof error === 'string' ? / or ([\w-]+)\.local\b/.exec(error)?.[1] : undefined;
}

/** An app without `gpio()` has none. Nothing if the board refuses to say. */
async function askPins(remote: Remote): Promise<Seen | undefined> {
  const { status, fields } = await remote.get('/gpio');
  if (status !== 200 && status !== 404) return undefined;
  const listed = Object.values(fields).filter(isRecord);
  return Object.fromEntries(
    listed.flatMap(({ name, pin, mode }) =>
      typeof name === 'string' && pin !== undefined ? [[name, { pin, mode }]] : [],
    ),
  );
}
