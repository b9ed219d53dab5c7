import type { Family, StandIn } from '../../built-ins/table';
import { strings as espruino } from '../../built-ins/tables/strings';
import { borrow } from './borrow';

const matchAll: StandIn = ({ args }) => (args?.[0]?.isRegExpLiteral() ? undefined : 'matchAllOf');

export const text: Family = {
  globals: { native: 'RegExp String escape unescape' },
  statics: {
    String: { native: 'raw', mended: borrow(espruino.statics!.String, 'fromCharCode fromCodePoint') },
    RegExp: {},
  },
  methods: {
    String: {
      test: 'typeof self === "string"',
      native: `charAt charCodeAt concat endsWith includes indexOf lastIndexOf match padEnd padStart repeat
        replace replaceAll search slice split startsWith substr substring toString valueOf`,
      mended: {
        ...borrow(espruino.methods!.String, 'codePointAt localeCompare'),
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
