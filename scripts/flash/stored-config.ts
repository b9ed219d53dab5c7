/**
 * Over USB, a board's set-up is read from the text of its program, which holds `configText()` or else a label that
 * `flash` has added. A file beside the program could fall out of step with it, in an update that goes back.
 */
import type { Board } from '../boards';
import type { Build } from '../build';
import { configTextFor } from '../build/generated';
import { luaString } from '../build/lua/generated';
import type { Config } from '../config';
import type { Held } from '../config/choose';
import { UserError } from '../user-error';

/** Finds a text in the program. What it returns reads some bytes, at a distance from that place. */
export type StoredProgram = (wanted: string) => Promise<((from: number) => Promise<string>) | undefined>;

/** The running program may have left little memory. */
export const PIECE_BYTES = 128;
const LONGEST_CONFIG = 65_536;
const START = '{"format":1,"board":"';

/** How the first release's programs show that they have a name and pins, and that those are the default. */
const HAS_NAME = 'unknown Host';
const HAS_PINS = 'GET /gpio lists them';
function defaultsIn({ runtime, pins: { led, ledInverted } }: Board): [name: string, pins: string] {
  if (runtime === 'nodemcu')
    return ['if "" == "" then', `{["led"]={["pin"]=${led},["mode"]="output",["inverted"]=${ledInverted ?? 'nil'}}}`];
  return [
    runtime === 'kaluma' ? ':"pinroute"}' : '??"pinroute"}',
    `{led:{pin:${led},mode:"output"${ledInverted ? ',inverted:!0' : ''}}}`,
  ];
}

export function programIn(text: string): StoredProgram {
  return async (wanted) => {
    const at = text.indexOf(wanted);
    return at < 0 ? undefined : async (from) => text.slice(at + from);
  };
}

export async function readStoredConfig(
  device: { storedProgram(): Promise<StoredProgram> },
  board: Board,
): Promise<Held> {
  try {
    const find = await device.storedProgram();
    const read = await find(escaped(START, board));
    return read ? { settings: await readObject(read) } : await judgeOld(find, board);
  } catch (error) {
    // With a pinroute.json, a program that is damaged, or has taken all the memory, can still be replaced.
    if (!(error instanceof UserError || error instanceof SyntaxError)) throw error;
    return { doubt: `could not tell its set-up (${error.message.split('\n')[0]})` };
  }
}

async function judgeOld(find: StoredProgram, board: Board): Promise<Held> {
  if (!(await find(HAS_NAME))) return {};
  const [name, pins] = defaultsIn(board);
  const own = [
    ...((await find(name)) ? [] : ['a name']),
    ...((await find(pins)) || !(await find(HAS_PINS)) ? [] : ['pins']),
  ];
  if (own.length === 0) return { settings: {} };
  return { doubt: `has ${own.join(' and ')} of its own, and its program is too old to tell its set-up` };
}

/** The JSON object at the start of a string literal of JavaScript or Lua. */
async function readObject(read: (from: number) => Promise<string>): Promise<Record<string, unknown>> {
  let source = '';
  for (let piece; source.length < LONGEST_CONFIG && (piece = await read(source.length));) {
    source += piece;
    const text = Buffer.from(source.replace(/\\(x..|\d{3}|.)/g, unescapeByte), 'latin1').toString();
    let depth = 0;
    for (const { 0: token, index } of text.matchAll(/"(?:\\.|[^"\\])*"?|[{}]/g)) {
      if (token === '{') depth++;
      if (token === '}' && --depth === 0) return JSON.parse(text.slice(0, index + 1)) as Record<string, unknown>;
    }
  }
  throw new UserError('its program is cut short');
}

function unescapeByte(_escape: string, code: string): string {
  return code.length === 1 ? code : String.fromCharCode(Number(code[0] === 'x' ? `0${code}` : code));
}

/** As that runtime's build writes the text in a literal, and fit for a comment too. */
function escaped(text: string, { runtime }: Board): string {
  const bytes = Buffer.from(text).toString('latin1');
  if (runtime === 'nodemcu') return luaString(bytes).slice(1, -1);
  const safe = bytes.replace(/[^ -~]|[\\*]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16)}`);
  return runtime === 'espruino' ? safe.replaceAll('"', '\\"') : safe;
}

/** The build with its set-up in a comment, unless the program has that text already. */
export function labelled(built: Build, board: Board, config: Config): Build {
  const { code, modules } = built;
  const text = escaped(configTextFor({ board, config }), board);
  // A Pico's old program is gone from the first packet on, so that packet brings the set-up back.
  if (board.runtime === 'kaluma') return { ...built, code: `/*${text}*/${code}` };
  if ([code, ...Object.values(modules ?? {})].join('').includes(escaped(START, board))) return built;
  return { ...built, code: modules ? `${code}-- ${text}\n` : `${code}/*${text}*/` };
}
