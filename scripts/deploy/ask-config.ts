/** Asks a board on the network for the set-up that it has. */
import type { Board } from '../boards';
import { pinsFor } from '../build/generated';
import { isRecord } from '../config';
import type { Held } from '../config/choose';
import { isDefaultName } from '../flash/identity';
import type { Remote } from './remote';

type Seen = Record<string, { pin?: unknown; mode?: unknown } | undefined>;

/** Unlike a `gpio()` with no pins, which somebody has asked for so that the LED's pin is left alone. */
const NO_GPIO: Seen = {};

/** `pinsOfApp` gives those that the new app declares in its own code. */
export async function askConfig(remote: Remote, board: Board, pinsOfApp: () => Promise<Seen>): Promise<Held> {
  // Not `/config`, where the app may have a route of its own, which can do anything.
  const { status, fields } = await remote.get('/firmware?config=1');
  if (status === 200 && typeof fields.format === 'number') return { settings: fields };
  // The first release ignores the query.
  if (status !== 200 || typeof fields.program !== 'string')
    return { doubt: `answers with something other than its set-up (${status})`, hidesName: true };
  return judgeOld(remote, board, pinsOfApp);
}

/** The first release shows its name, and each pin's number and mode, but no other option. */
async function judgeOld(remote: Remote, board: Board, pinsOfApp: () => Promise<Seen>): Promise<Held> {
  const name = await askName(remote);
  const listed = await askPins(remote);
  const pins = listed ?? {};
  // "pinroute-shed" has the form of a default name and may be a chosen one. Keeping it is right in both cases.
  const isNameDefault = name !== undefined && isDefaultName(name);
  const names = Object.keys(pins);
  const areAmong = (declared: Seen) =>
    names.length > 0 &&
    names.every((key) => declared[key]?.pin === pins[key]?.pin && declared[key]?.mode === pins[key]?.mode);
  const arePinsDefault = listed === NO_GPIO || areAmong(pinsFor({ board })) || areAmong(await pinsOfApp());
  const own = [
    ...(isNameDefault ? [] : [name === undefined ? 'perhaps a name' : `the name ${name}`]),
    ...(arePinsDefault ? [] : [listed ? `the pins ${names.join(', ') || '(none)'}` : 'perhaps pins']),
  ];
  const known = { settings: { hostname: name }, mayHaveDefaultName: isNameDefault };
  if (own.length === 0) return known;
  return {
    ...known,
    settings: { hostname: name, pins },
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

/** Nothing if the board refuses to say. */
async function askPins(remote: Remote): Promise<Seen | undefined> {
  const { status, fields } = await remote.get('/gpio');
  if (status !== 200) return status === 404 ? NO_GPIO : undefined;
  const listed = Object.values(fields).filter(isRecord);
  return Object.fromEntries(
    listed.flatMap(({ name, pin, mode }) =>
      typeof name === 'string' && pin !== undefined ? [[name, { pin, mode }]] : [],
    ),
  );
}
