/** `pinroute.json`: the board, its host name and its pins. */
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { PinOptions } from '../../firmware/formats/pins';
import { boardNames, DEFAULT_BOARD, loadBoard, type Board } from '../boards';
import { UserError } from '../user-error';
import { readJsonFile, type JsonFile } from './json-file';
import { checkPins, type Finding } from './pins';
import { suggest } from './suggest';

export interface Config {
  hostname?: string;
  /** Further names by which it may be called, in lower case. */
  hosts?: string[];
  pins?: Record<string, PinOptions>;
  /** How many the board has, where that is more than pinroute assumes. */
  variables?: number;
  warnings: string[];
}

export interface Project {
  /** It need not exist. */
  file: string;
  exists: boolean;
  boardName?: string;
  /** The pins can be judged only once the board is known. */
  configFor(board: Board): Config;
}

const FILE = 'pinroute.json';
const FORMAT = 1;
export const KEYS = ['$schema', 'format', 'board', 'hostname', 'hosts', 'variables', 'pins'];
const SECRET = /pass|secret|token|key$|psk|ssid|wi-?fi|network/i;
export const HOSTNAME = /^[A-Za-z0-9]([A-Za-z0-9-]{0,29}[A-Za-z0-9])?$/;

const FULL_NAME = /^(?=.{1,253}$)[\w-]+(\.[\w-]+)*$/;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Reads the file beside the app, else the one in the working directory. Having none is fine. */
export function readProject(app: string | undefined): Project {
  const file = [join(dirname(app ?? '.'), FILE), FILE].find((path) => existsSync(path));
  return file
    ? projectOf(file, readJsonFile(file))
    : { file: FILE, exists: false, configFor: () => ({ warnings: [] }) };
}

/** Checks the settings, whether they come from a file or from a board. */
export function projectOf(file: string, json: JsonFile): Project {
  if (!isRecord(json.value))
    throw new UserError(`${json.placeOf([])}: The file holds one object, such as { "board": "esp32" }.`);
  judge(json, checkTopLevel(json.value));
  const { board, hostname, hosts, pins, variables } = json.value as Omit<Config, 'pins'> & {
    board?: string;
    pins?: Record<string, unknown>;
  };

  return {
    file,
    exists: true,
    boardName: board,
    configFor(chosen) {
      const read =
        pins && Object.fromEntries(Object.entries(pins).map(([name, pin]) => [name, withPinNumber(pin, chosen)]));
      const findings = checkPins(read ?? {}, chosen).map((finding) => ({
        ...finding,
        path: ['pins', ...finding.path],
      }));
      return {
        hostname: hostname?.toLowerCase(),
        ...(hosts && { hosts: hosts.map((name) => name.toLowerCase()) }),
        pins: read as Config['pins'],
        ...(variables && { variables }),
        warnings: judge(json, findings),
      };
    },
  };
}

/** The board is the one asked for, else the file's, else the usual one. */
export function loadProject(
  app: string | undefined,
  boardName: string | undefined,
  usualBoard = DEFAULT_BOARD,
): { board: Board; config: Config; file: string } {
  const project = readProject(app);
  const board = loadBoard(boardName ?? project.boardName ?? usualBoard);
  return { board, config: project.configFor(board), file: project.file };
}

/** Throws the errors together, and else returns the warnings. */
function judge(json: JsonFile, findings: Finding[]): string[] {
  const lines = (some: Finding[]) => some.map(({ path, message }) => `${json.placeOf(path)}: ${message}`);
  const errors = findings.filter(({ isWarning }) => !isWarning);
  if (errors.length > 0) throw new UserError(lines(errors).join('\n'));
  return lines(findings);
}

function checkTopLevel(top: Record<string, unknown>): Finding[] {
  const { format = FORMAT, board = DEFAULT_BOARD, hostname = 'a', hosts = [], pins = {}, variables = 1 } = top;
  const findings: Finding[] = [];
  const report = (key: string, message: string) => findings.push({ path: [key], message });
  if (format !== FORMAT) return [{ path: ['format'], message: formatProblem(format) }];
  for (const key of Object.keys(top).filter((key) => !KEYS.includes(key))) {
    if (SECRET.test(key))
      report(key, `"${key}" does not belong in a file that goes into git. Use flash --wifi and --password.`);
    else report(key, `There is no setting "${key}". ${suggest(key, KEYS.slice(1))}`);
  }
  if (!boardNames.includes(board as string))
    report('board', `There is no board ${JSON.stringify(board)}. ${suggest(board, boardNames)}`);
  if (typeof hostname !== 'string' || !HOSTNAME.test(hostname)) {
    report('hostname', 'A host name has up to 31 letters, digits and inner hyphens, and no ".local": "garage-door".');
  }
  if (!Array.isArray(hosts)) report('hosts', 'Write the names as a list: ["garage.example.net"].');
  for (const name of Array.isArray(hosts) ? (hosts as unknown[]) : []) {
    if (typeof name !== 'string' || !FULL_NAME.test(name)) {
      const rule =
        'Give it as in "garage.example.net": with no http://, port, path or *, and in its xn-- form if it has accents.';
      report('hosts', `${JSON.stringify(name)} is no host name. ${rule}`);
    }
  }
  if (!Number.isInteger(variables) || (variables as number) < 1)
    report('variables', 'Give the number that process.memory().total is on the board.');
  if (!isRecord(pins)) report('pins', 'Write the pins by name: { "relay": { "pin": 5, "mode": "output" } }.');
  return findings;
}

function formatProblem(format: unknown): string {
  if (typeof format === 'string') return `"format" is a number, so write it without quotes: "format": ${FORMAT}.`;
  return Number.isInteger(format) && (format as number) > FORMAT
    ? `This pinroute reads "format": ${FORMAT}. If the file is newer, update pinroute.`
    : `There is no format ${JSON.stringify(format)}. Write "format": ${FORMAT}.`;
}

/** `"GPIO2"`, `"IO2"` and `"2"` are all 2. */
function withPinNumber(options: unknown, board: Board): unknown {
  if (!isRecord(options) || typeof options.pin !== 'string') return options;
  const digits = /^\s*(?:GPIO|IO)?[ _-]?(\d+)\s*$/i.exec(options.pin)?.[1];
  const analog = /^A0$/i.test(options.pin) ? board.pins.analogOnly : undefined;
  return { ...options, pin: digits === undefined ? (analog ?? options.pin) : Number(digits) };
}
