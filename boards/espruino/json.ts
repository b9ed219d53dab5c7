/** Espruino's JSON takes bytes for characters, and its parser forgives much. These wrap it with native scans. */

/** @resident */
export function toJson(value: unknown, replacer?: null, indent?: number): string {
  const json = JSON.stringify(value, replacer, indent);
  return json && json.indexOf('\\') >= 0 ? restoreBytes(json) : json;
}

/** Each byte above 127 came out as `\u00XX`. Escaped backslashes are matched in order to step over them. */
export function restoreBytes(json: string): string {
  return json.replace(/\\\\|\\u00[89A-Fa-f]./g, (escape) =>
    escape.length > 2 ? String.fromCharCode(parseInt(escape.substring(4), 16)) : escape,
  );
}

const DEEPEST_NESTING = 16;

/** @resident */
export function parseJson(text: string): unknown {
  // What is written as Espruino itself would write it needs no further check. So short a text cannot nest too deeply,
  // and it has no escape, no byte above 127 and no `__proto__`.
  if (text.length <= 2 * DEEPEST_NESTING && !/[^ -Z\x5b\x5d`-~]/.test(text)) {
    try {
      const value: unknown = JSON.parse(text);
      if (JSON.stringify(value) === text) return value;
    } catch {
      // The checks below refuse it too.
    }
  }
  return checkAndParse(text);
}

export function checkAndParse(text: string): unknown {
  // Every string shrinks to \x01 and every other scalar to 0; then brackets do, from the inside out.
  let shape = text
    .replace(/\\u[\da-fA-F][\da-fA-F][\da-fA-F][\da-fA-F]|\\["\\/bfnrt]/g, '@')
    .replace(/"[^"\\\x00-\x1f]*"/g, '\x01')
    // A longer whole number would wrap around. An app that reads JSON has set such numbers aside.
    .replace(/[\w.+-]+/g, (word) => (isJsonScalar(word) && (word.length < 19 || /\d\D/.test(word)) ? '0' : '@'))
    .replace(/[ \t\r\n]/g, '');
  let valid = text.indexOf('\x01') < 0 && !/[^\x010,:[\]{}]|,[\]}]|{0/.test(shape);
  for (let depth = 0; valid && shape !== '0' && shape !== '\x01'; depth++) {
    shape = shape.replace(/\[[\x010,]*\]|{[\x010,:]*}/g, '0');
    valid = depth < DEEPEST_NESTING;
  }

  // `\u` would keep only its low byte. The desktop build takes raw UTF-8 for characters, but `\x` for bytes.
  const bytes = text
    .replace(/\\\\|\\ud[89ab]..\\ud[c-f]..|\\u..../gi, (escape) => (escape.length > 2 ? unescapeUtf8(escape) : escape))
    .replace(/[\x80-\xff]/g, (byte) => '\\x' + byte.charCodeAt(0).toString(16));
  // As a key, this would set the object's prototype.
  if (!valid || /"__proto__"\s*:/.test(bytes)) throw new SyntaxError('Invalid JSON');
  return JSON.parse(bytes);
}

export function isJsonScalar(word: string): boolean {
  const rest = word.replace(/^-/, '').replace(/^0|^[1-9]\d*/, '#');
  return /^true$|^false$|^null$/.test(word) || /^#$|^#[eE]\d+$|^#[eE][+-]\d+$/.test(rest.replace(/^#\.\d+/, '#'));
}

/** Turns `\uXXXX`, or a surrogate pair of them, into the bytes of that character. */
function unescapeUtf8(escape: string): string {
  let code = parseInt(escape.substring(2, 6), 16);
  if (escape.length > 6) code = 0x10000 + ((code & 0x3ff) << 10) + (parseInt(escape.substring(8), 16) & 0x3ff);
  else if (code >> 11 === 0x1b) code = 0xfffd;
  if (code < 0x20 || code === 0x22 || code === 0x5c) return '\\x' + escape.substring(4);
  if (code < 0x80) return String.fromCharCode(code);

  let bytes = '';
  let room = 0x40;
  for (; code >= room; code >>= 6, room >>= 1) bytes = String.fromCharCode(0x80 | (code & 0x3f)) + bytes;
  return String.fromCharCode((0x100 - room * 2) | code) + bytes;
}
