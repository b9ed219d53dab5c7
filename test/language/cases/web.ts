import { attempt, v } from '../values';

export const cases = {
  'percent-encoding': () => [
    [encodeURI(v('/a b?c=é&d#[%]')), encodeURIComponent(v("/a b?é'")), encodeURIComponent(v(1.5))],
    [decodeURI(v('%2F%20%c3%a9%25')), decodeURIComponent(v('%2F+%2541'))],
    v(['%', '%4', '%zz', '%C3%28']).map((text) => attempt(() => decodeURIComponent(text))),
  ],
  Base64: () => [btoa(v('ab')), v(['YQ==', 'YQ', 'Y W\nI=', '', 'Y', 'Y*==']).map((text) => attempt(() => atob(text)))],
  'text to bytes and back': () => {
    const bytes = new TextEncoder().encode(v('aé€'));
    const decoder = new TextDecoder();
    const pieces = [decoder.decode(bytes.subarray(0, 4), { stream: true }), decoder.decode(bytes.subarray(4))];
    return [bytes, pieces, decoder.decode(new Uint8Array([0xff, 65, 0xe2, 0x82]).buffer), decoder.decode()];
  },
  structuredClone: () => {
    const original = v({ list: [{ a: 1 }], at: new Date(5), bytes: new Uint8Array([1]), self: {} });
    original.self = original;
    const copy = structuredClone(original);
    original.list[0].a = original.bytes[0] = original.at.setTime(2);
    return [copy.list, copy.at, copy.bytes, copy.self === copy, attempt(() => structuredClone({ run() {} }))];
  },
  console: () => {
    const ways = [console.log, console.info, console.warn, console.error, console.debug, console.trace, console.dir];
    const more = [console.table, console.group, console.count, console.time, console.timeEnd];
    return [[...ways, ...more].map((way) => typeof way), console.assert(v(true), 'unseen'), console.groupEnd()];
  },
};

export const refused = { 'text to bytes and back': 'lua', console: 'lua', structuredClone: 'lua53' };
