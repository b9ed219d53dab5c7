/**
 * A built-in that is refused is compiled to a global that does not exist. So only code that is linked is refused, and
 * the global's name tells why.
 */
import { shimsFor } from './supplied';

const IN_32_BITS = 'Its numbers have 32 bits';
const REASONS = {
  blanks: () => 'On Lua, an array cannot hold undefined. Fill it at once: new Array(n).fill(0).',
  clock: () => 'NodeMCU has no clock for Date. Give it a time, such as new Date(2030, 0, 31).',
  locale: () => 'On Lua, this method takes no locale and no options.',
  wideNumber: (board: string) =>
    `${board} cannot hold this number. ${IN_32_BITS}: whole ones end at 2147483647, and others have 7 digits. Use a larger unit, or text.`,
  wideTime: (board: string) =>
    `${board} cannot hold a date's milliseconds since 1970. ${IN_32_BITS}. Use the date's parts or its text, or subtract two dates.`,
};

export const refused = (reason: keyof typeof REASONS) => `__refused_${reason}`;

/** Nothing if the global stands for no built-in. */
export function refusalOf(global: string, board: string): string | undefined {
  const [, owner, member] = /^__([A-Za-z][A-Za-z\d]*)(?:_(\w+))?$/.exec(global) ?? [];
  if (owner === undefined) return undefined;
  if (owner === 'refused') return REASONS[member as keyof typeof REASONS](board);
  if (global === '__Date' || global === '__Date_now') return REASONS.clock();
  const name = member === undefined ? owner : member === 'new' ? `new ${owner}()` : `${owner}.${member}`;
  if (!shimsFor('esp8266').has(global))
    return `${board} has no ${name.replace(/^Typed/, 'TypedArray').replace(/^Console/, 'console')}.`;
  return owner === 'Date' ? REASONS.wideTime(board) : `${board} has no ${name}. ${IN_32_BITS}.`;
}
