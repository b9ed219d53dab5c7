import type { Family, StandIn } from '../../built-ins/table';

const matchAll: StandIn = ({ args }) => (args?.[0]?.isRegExpLiteral() ? undefined : 'matchAllOf');

export const text: Family = {
  globals: { native: 'RegExp String escape unescape' },
  statics: { String: { native: 'fromCharCode fromCodePoint raw' }, RegExp: {} },
  methods: {
    String: {
      test: 'typeof self === "string"',
      native: `charAt charCodeAt codePointAt concat endsWith includes indexOf lastIndexOf localeCompare match padEnd padStart repeat
        replace replaceAll search slice split startsWith substr substring toString valueOf`,
      mended: {
        matchAll,
        toLowerCase: 'inLowerCase',
        toUpperCase: 'inUpperCase',
        toLocaleLowerCase: 'inLowerCase',
        toLocaleUpperCase: 'inUpperCase',
        trim: 'trimmed',
        trimEnd: 'trimmedAtEnd',
        trimRight: 'trimmedAtEnd',
        trimStart: 'trimmedAtStart',
        trimLeft: 'trimmedAtStart',
      },
      added: { at: 'itemAt' },
      advice: { 'normalize isWellFormed toWellFormed': 'Strings are bytes there.' },
    },
  },
};
