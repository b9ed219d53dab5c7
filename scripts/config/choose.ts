/** Which set-up a board gets from `flash` or `deploy`: that of `pinroute.json`, or else its own. */
import { projectOf, type Config, type Project } from '.';
import type { Board } from '../boards';
import { pinsFor } from '../build/generated';
import { UserError } from '../user-error';
import { changesBetween, printable } from './changes';
import { parseJsonFile } from './json-file';

/** What is known of the set-up that a board has. */
export interface Held {
  /** Its `pinroute.json`, unchecked. Absent if the board has no program of ours. */
  settings?: Record<string, unknown>;
  /** Why that may not be all, and cannot be kept. It completes "This board ...". */
  doubt?: string;
  /** Only each pin's number and mode could be seen. */
  hidesOptions?: boolean;
  hidesName?: boolean;
  /** Its `hostname` may be only that of its access point, which it has without being told. */
  mayHaveDefaultName?: boolean;
}

export interface Choice {
  config: Config;
  /** Lines for the user. */
  notes: string[];
}

const WAYS_ON =
  'Write its pins and its name into a pinroute.json, and try again. With only {} in that file, it gets the default.';

const plain = (value: object): unknown => JSON.parse(JSON.stringify(value));
const namesIn = ({ hostname, hosts = [] }: Config) => [hostname ?? [], hosts].flat();

/** `isOneOfSeveral` says that other boards get the same file, so that the names in it are not this one's. */
export function chooseConfig(project: Project, board: Board, held: Held, isOneOfSeveral = false): Choice {
  if (!project.exists) return keepOwn(board, held);
  const wanted = project.configFor(board);
  const config = isOneOfSeveral ? withOwnNames(wanted, board, held) : wanted;
  const before = {
    pins: held.settings ? pinsFor({ board }) : {},
    ...held.settings,
    ...(held.mayHaveDefaultName && config.hostname === undefined && { hostname: undefined }),
  };
  const changes = changesBetween(
    plain({ ...before, format: undefined, board: undefined }),
    comparable(config, board, held),
  );
  const notes =
    changes.length > 0 ? [`${project.file} changes its set-up:`, ...changes.map((line) => `  ${line}`)] : [];
  if (held.doubt) notes.unshift(printable(`This board ${held.doubt}, so more may change than is shown.`));
  const withheld = namesIn(wanted).filter((name) => !namesIn(config).includes(name));
  if (withheld.length > 0)
    notes.push(`It keeps its own name. To call a board ${withheld.join(' and ')}, deploy to that one alone.`);
  return { config, notes };
}

function keepOwn(board: Board, { settings = {}, doubt }: Held): Choice {
  if (doubt) throw new UserError(`${printable(`This board ${doubt}.`)} It is left alone. ${WAYS_ON}`);
  const config = checked(settings, board);
  const parts = [
    ...(config.hostname === undefined ? [] : [`the name ${config.hostname}`]),
    ...(config.pins === undefined ? [] : [`the pins ${Object.keys(config.pins).join(', ') || '(none)'}`]),
  ];
  const notes =
    parts.length > 0 ? [printable(`There is no pinroute.json, so it keeps its set-up: ${parts.join(', and ')}`)] : [];
  return { config, notes };
}

function withOwnNames(wanted: Config, board: Board, { settings, hidesName }: Held): Config {
  if (hidesName && wanted.hostname !== undefined) {
    throw new UserError(
      `This board is too old to tell its name, and "${wanted.hostname}" cannot go to several. It is left alone. Deploy to it alone, once.`,
    );
  }
  const { hostname, hosts } = checked({ hostname: settings?.hostname, hosts: settings?.hosts }, board);
  return { ...wanted, hostname, hosts };
}

/** As a file would be. */
function checked(settings: object, board: Board): Config {
  const source = 'the board';
  try {
    const config = projectOf(source, parseJsonFile(source, JSON.stringify(settings))).configFor(board);
    return { ...config, warnings: config.warnings.map((line) => printable(line.replace(`${source}:1: `, ''))) };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const faults = error.message.split(/\n?the board:1: /).filter(Boolean);
    const lines = faults.map((fault) => `  ${printable(fault)}\n`).join('');
    throw new UserError(`This board's own set-up does not pass the checks, so it is left alone:\n${lines}${WAYS_ON}`);
  }
}

/** Without what could not be seen of the pins that the board has. */
function comparable(config: Config, board: Board, { settings, hidesOptions }: Held): unknown {
  const pins = Object.entries(pinsFor({ board, config })).map(([name, options]) =>
    hidesOptions && Object.hasOwn(settings!.pins as object, name)
      ? ([name, { pin: options.pin, mode: options.mode }] as const)
      : ([name, options] as const),
  );
  return plain({ ...config, warnings: undefined, pins: Object.fromEntries(pins) });
}
