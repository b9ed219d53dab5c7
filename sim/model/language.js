// Runs inside the model's context, and bends V8's built-ins to the ways of Espruino 2v29 on an ESP chip.
(() => {
  const { indexOf, replace, split } = String.prototype;
  const { fromCharCode } = String;
  const { parse, stringify } = JSON;
  const { set } = Object.getPrototypeOf(Uint8Array.prototype);
  const { decodeURIComponent, parseFloat } = globalThis;
  const hex = (byte) => byte.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
  const define = (owner, members) => {
    for (const [name, value] of Object.entries(members)) {
      Object.defineProperty(owner, name, { value, writable: true, configurable: true });
    }
  };

  // A needle's start at the very end of the text counts as a match.
  function faultyIndexOf(needle, from = 0) {
    const text = `${this}`;
    const wanted = `${needle}`;
    const found = indexOf.call(text, wanted, from);
    if (found >= 0 || wanted.length > text.length) return found;
    const lastPlace = text.length - wanted.length + 1;
    for (let at = lastPlace; at < text.length; at++) if (wanted.startsWith(text.slice(at))) return at;
    return -1;
  }

  // A text much shorter than the separator is lost, and matches may overlap.
  function faultySplit(separator) {
    const text = `${this}`;
    if (typeof separator !== 'string' || separator.length < 2) return split.call(text, separator);
    const parts = [];
    for (let at = 0, from = 0; at <= text.length + 1 - separator.length; at++) {
      if (at + separator.length > text.length) parts.push(text.slice(from));
      else if (text.startsWith(separator, at)) {
        parts.push(text.slice(from, at < from ? undefined : at));
        from = at + separator.length;
      }
    }
    return parts;
  }

  // On the chips, each byte is taken for a letter of Latin-1.
  const shifted = (text, letters, by) =>
    replace.call(`${text}`, letters, (letter) => fromCharCode(letter.charCodeAt(0) + by));

  // Every object inherits these.
  for (const name of ['on', 'emit', 'addListener', 'prependListener', 'removeListener', 'removeAllListeners']) {
    define(Object.prototype, {
      [name]() {
        throw new Error(`The model has no ${name}() for plain objects`);
      },
    });
  }

  define(Object.prototype, {
    clone() {
      return { ...this };
    },
  });
  define(String.prototype, {
    split: faultySplit,
    indexOf: faultyIndexOf,
    toUpperCase() {
      return shifted(this, /[a-z\xe0-\xf6\xf8-\xfe]/g, -32);
    },
    toLowerCase() {
      return shifted(this, /[A-Z\xc0-\xd6\xd8-\xde]/g, 32);
    },
    // The byte 0xa0, which ends `à`, is no space.
    trim() {
      return replace.call(`${this}`, /^[\t-\r ]+|[\t-\r ]+$/g, '');
    },
    includes(needle, from) {
      return faultyIndexOf.call(this, needle, from) >= 0;
    },
  });
  // No key that starts with the byte 255 is listed.
  const { keys: allKeys } = Object;
  define(Object, { keys: (owner) => allKeys(owner).filter((key) => key[0] !== '\xff') });
  define(String, { fromCharCode: (...codes) => fromCharCode(...codes.map((code) => code & 0xff)) });
  define(JSON, {
    stringify(...args) {
      const json = stringify(...args);
      return json && replace.call(json, /[\x7f-\xff]/g, (byte) => `\\u${hex(byte)}`);
    },
    parse: (text) => parse(replace.call(text, /\\\\|\\(?:x|u..)(..)/g, (all, low) => (low ? `\\u00${low}` : all))),
  });
  define(Uint8Array.prototype, {
    set(source, at) {
      set.call(this, typeof source === 'string' ? [...source].map((byte) => byte.charCodeAt(0)) : source, at);
    },
  });

  const NativeRegExp = RegExp;
  define(globalThis, {
    global: globalThis,
    parseFloat: (text) => (/^0[0-7]+$/.test(text) ? parseInt(text, 8) : parseFloat(text)),
    decodeURIComponent(text) {
      if (/%[89a-f]/i.test(text)) throw new Error('ASCII only');
      return decodeURIComponent(text);
    },
    // The dot matches line ends too.
    RegExp: Object.assign(
      function (pattern, flags = '') {
        return new NativeRegExp(pattern, `${flags}s`);
      },
      { prototype: NativeRegExp.prototype },
    ),
  });

  Object.defineProperty(Function.prototype, '\xffcod', {
    get() {
      return `${this}`.slice(`${this}`.indexOf('{') + 1, -1);
    },
  });

  // A flat string aliases an array. No V8 string can, so this is an object with a string's methods.
  const aliased = new WeakMap();
  Object.assign(globalThis.E, {
    toFlatString(bytes) {
      const toString = () => fromCharCode.apply(null, bytes);
      const flat = Object.create(String.prototype, {
        length: { value: bytes.length },
        toString: { value: toString },
        valueOf: { value: toString },
      });
      aliased.set(flat, bytes.buffer);
      return flat;
    },
    toString: (bytes) => Array.from(new Uint8Array(bytes), (byte) => fromCharCode(byte)).join(''),
    toArrayBuffer: (text) => aliased.get(text) ?? Uint8Array.from(text, (byte) => byte.charCodeAt(0)).buffer,
  });

  for (const name of ['Map', 'Set', 'WeakMap', 'WeakSet', 'Symbol', 'BigInt', 'Proxy', 'Reflect'])
    delete globalThis[name];
})();
