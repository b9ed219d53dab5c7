/** JSON on an engine that keeps to the standard. It leaves bytes alone, but reads `\u` as a character. */

const DEEPEST_NESTING = 16;

export function toJson(value: unknown, replacer?: null, indent?: number): string {
  return JSON.stringify(value, replacer, indent);
}

export function parseJson(text: string, revive?: (key: string, value: unknown) => unknown): unknown {
  const bytes = `${text}`.replace(/\\\\|\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|\\u(?!00[0-7])\w{4}/g, unescapeUtf8);
  // A small stack would not survive deep nesting, and on Espruino that key would set the prototype.
  let depth = 0;
  const bare = bytes.replace(/\\./g, '').replace(/"[^"]*"/g, '');
  // JerryScript takes a minus without a digit for a number.
  if (/-(?!\d)/.test(bare)) throw new SyntaxError('JSON has a minus without a digit');
  for (const bracket of bare.replace(/[^[\]{}]+/g, '')) {
    depth += bracket === '[' || bracket === '{' ? 1 : -1;
    if (depth > DEEPEST_NESTING) throw new SyntaxError('JSON is nested too deep');
  }
  return JSON.parse(bytes, function (this: unknown, key, value: unknown) {
    if (key === '__proto__') throw new SyntaxError('JSON has the key __proto__');
    return typeof revive === 'function' ? revive.call(this, key, value) : value;
  });
}

function unescapeUtf8(escape: string): string {
  if (escape.length === 2) return escape;
  const text = JSON.parse(`"${escape}"`) as string;
  return toUtf8(text.length === 1 && text.charCodeAt(0) >> 11 === 0x1b ? String.fromCharCode(0xfffd) : text);
}

export function toUtf8(text: string): string {
  // Kaluma's own `encodeURIComponent` writes each half of an emoji by itself.
  return unescape(encodeURI(text));
}
