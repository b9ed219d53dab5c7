/**
 * A built-in that is refused is compiled to a global that does not exist. So only code that is linked is refused, and
 * the global's name tells why.
 */
import type ts from 'typescript';
import { call } from '../syntax/lua';
import { shimsFor } from './supplied';

const IN_32_BITS = 'Its numbers have 32 bits';
const REASONS = {
  badPattern: () =>
    'On Lua, this regular expression is invalid, too large, or has a flag other than g, i, m, s, u and y.',
  clock: () => 'NodeMCU has no clock for Date. Give it a time, such as new Date(2030, 0, 31).',
  functionFields: () => 'On Lua, Object.assign cannot give fields to a function. Put both in an object.',
  latePattern: () => 'On Lua, a regular expression must be known when the app is built. Write it as a literal.',
  locale: () => 'On Lua, this method knows only en-US, and takes no options.',
  wideNumber: (board: string) =>
    `${board} cannot hold this number. ${IN_32_BITS}: whole ones end at 2147483647, and others have 7 digits. Use a larger unit, or text.`,
  wideTime: (board: string) =>
    `${board} cannot hold a date's milliseconds since 1970. ${IN_32_BITS}. Use its parts or its text, the difference of two dates, new Date(seconds * 1000) or Math.floor(date.getTime() / 1000).`,
};

export const refuse = (reason: keyof typeof REASONS, node: ts.Node) => call(`__refused_${reason}`, [], node);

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
