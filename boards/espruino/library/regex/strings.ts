/** A string's methods, for a `Pattern`. What is no string keeps its own method of that name. */
import { endOf, exec, findFrom, makePattern, type Match, type Pattern } from './pattern';

type Replacement = string | ((...parts: unknown[]) => unknown);
type Owner = Record<string, (...given: unknown[]) => unknown>;

function forEachMatch(text: string, pattern: Pattern, from: number, visit: (match: Match) => unknown): void {
  for (let match; (match = findFrom(pattern, text, from)); from = endOf(match) + (match[0] ? 0 : 1)) visit(match);
}

function needGlobal(pattern: Pattern, method: string): void {
  if (!pattern.global) throw new TypeError(`${method} must be called with a global RegExp`);
}

export function matchPattern(text: string | Owner, pattern: Pattern): unknown {
  if (typeof text !== 'string') return text.match(pattern);
  if (!pattern.global) return exec(pattern, text);
  const all: string[] = [];
  forEachMatch(text, pattern, (pattern.lastIndex = 0), (match) => all.push(match[0]));
  return all.length > 0 ? all : null;
}

export function matchAllPattern(text: string | Owner, pattern: Pattern): unknown {
  if (typeof text !== 'string') return text['matchAll'](pattern);
  needGlobal(pattern, 'matchAll');
  const all: Match[] = [];
  forEachMatch(text, pattern, pattern.lastIndex, (match) => all.push(match));
  return all;
}

export function searchPattern(text: string | Owner, pattern: Pattern): unknown {
  if (typeof text !== 'string') return text['search'](pattern);
  const match = findFrom(pattern, text, 0);
  return match ? match.index : -1;
}

export function replacePattern(text: string | Owner, pattern: Pattern, replacement: Replacement): unknown {
  if (typeof text !== 'string') return text.replace(pattern, replacement);
  let result = '';
  let from = 0;
  const replace = (match: Match | null) => {
    if (!match) return;
    result += text.substring(from, match.index);
    result += typeof replacement === 'function' ? callFor(match, replacement) : expand(match, `${replacement}`);
    from = endOf(match);
  };
  if (pattern.global) forEachMatch(text, pattern, (pattern.lastIndex = 0), replace);
  else replace(exec(pattern, text));
  return result + text.substring(from);
}

export function replaceAllPattern(text: string | Owner, pattern: Pattern, replacement: Replacement): unknown {
  if (typeof text !== 'string') return text.replaceAll(pattern, replacement);
  needGlobal(pattern, 'replaceAll');
  return replacePattern(text, pattern, replacement);
}

function callFor(match: Match, replacer: (...parts: unknown[]) => unknown): string {
  const parts: unknown[] = [];
  for (let index = 0; index < match.length; index++) parts.push(match[index]);
  parts.push(match.index, match.input);
  if (match.groups) parts.push(match.groups);
  return `${replacer(...parts)}`;
}

/** Fills in `$1`, `$&` and the like. */
function expand(match: Match, template: string): string {
  return template.replace(match.groups ? /\$[$&`']|\$\d\d|\$\d|\$<[^>]*>/g : /\$[$&`']|\$\d\d|\$\d/g, (mark) => {
    const sign = mark[1];
    if (sign === '$') return sign;
    if (sign === '&') return match[0];
    if (sign === '`') return match.input.substring(0, match.index);
    if (sign === "'") return match.input.substring(endOf(match));
    if (sign === '<') return match.groups![mark.slice(2, -1)] || '';
    const digits = parseInt(mark.substr(1), 10) < match.length ? 2 : 1;
    const group = parseInt(mark.substr(1, digits), 10);
    return group > 0 && group < match.length ? (match[group] || '') + mark.substr(1 + digits) : mark;
  });
}

export function splitPattern(text: string | Owner, given: Pattern, limit?: number): unknown {
  if (typeof text !== 'string') return text.split(given, limit);
  const pattern = given.sticky ? makePattern('', given.ignoreCase ? 'i' : '', given._finder, given._program) : given;
  const parts: unknown[] = [];
  let from = 0;
  forEachMatch(text, pattern, 0, (match) => {
    if (match.index === text.length || endOf(match) === from) return;
    parts.push(text.substring(from, match.index));
    for (let group = 1; group < match.length; group++) parts.push(match[group]);
    from = endOf(match);
  });
  if (text || !findFrom(pattern, text, 0)) parts.push(text.substring(from));
  return limit === undefined || limit < 0 ? parts : parts.slice(0, limit);
}
