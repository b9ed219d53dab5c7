// Arrays with undefined items, whose length Lua cannot tell by itself.
import { v } from '../values';

const rest = (...items: unknown[]) => items.length;

export const cases = {
  'undefined items at the end': () => {
    const mapped = v([1, 2, 3]).map((x) => (x > 2 ? undefined : x));
    const groups = /(a)(b)?/.exec(v('a'))!;
    return [mapped, mapped.length, [...mapped, ...mapped].length, rest(1, undefined), groups.length, groups.slice(1)];
  },
  'undefined items at both ends of a queue': () => {
    const queue: unknown[] = [];
    queue.push(undefined);
    queue.push(1, null);
    queue.unshift(undefined);
    const before = [queue.length, queue.indexOf(1), JSON.stringify(queue)];
    queue.pop();
    queue.shift();
    return [before, queue.slice(), queue.reverse().length, queue.splice(1), queue, Array.isArray([undefined])];
  },
  'an item beyond the end': () => {
    const list: number[] = v([]);
    list[2] = 1;
    const seen: unknown[] = [];
    list.forEach((item, at) => seen.push(item, at));
    for (const item of list) seen.push(item);
    list.length = 5;
    return [seen, Object.keys(list), list.push(7), list, list.reduce((a, b) => a + b)];
  },
  'an array of a length, filled later': () => {
    const squares = new Array<number>(v(3));
    for (let at = 0; at < squares.length; at++) squares[at] = at * at;
    return [squares, new Array(v(2)), [...new Array<unknown>(v(2))].map((_, at) => at)];
  },
};
