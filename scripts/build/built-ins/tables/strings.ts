import { types as t, type NodePath } from '@babel/core';
import { followName } from '../../program';
import { inferKind } from '../../syntax/kinds';
import { declaredIn } from '../../syntax/declared';
import { callSupplied, nameOf } from '../gate';
import type { Choice, Family, Use } from '../table';
import { areNear, atMost, isText, numberOf, positioned, spreadList, TELLS_ERRORS, textOf, unless } from './arguments';
import { unboxed } from './boxes';

const isOneByte = (path?: NodePath) => Buffer.byteLength(textOf(path) ?? '') === 1;
/** One that is left here has been found to run rightly. */
const isRegExp = (path?: NodePath) => !!path && followName(path).isRegExpLiteral();

const seeksByte = (args: NodePath[], use: Use) => isOneByte(args[0]) && areNear(args.slice(1), use);
const replacesPlainly = ([needle, other]: NodePath[]) =>
  isRegExp(needle) || (isOneByte(needle) && textOf(other)?.includes('$') === false);
const splitsPlainly = (args: NodePath[]) =>
  args.length <= 1 && (isOneByte(args[0]) || textOf(args[0]) === '' || isRegExp(args[0]));
const hasFiller = (args: NodePath[]) => args.length < 2 || !!textOf(args[1]);

function isByte(path: NodePath): boolean {
  const { node } = path;
  const masked = t.isBinaryExpression(node, { operator: '&' }) ? (path.get('right') as NodePath) : path;
  return numberOf(masked) >= 0 && numberOf(masked) < 256;
}

function fromCodes(use: Use): Choice {
  const [{ args, path }, list] = [use, spreadList(use)];
  if (list) return { whole: callSupplied('textOfCodeList', [list]) };
  if (nameOf(path.parent) === 'apply' && path.key === 'object') return 'codesApplier';
  return args?.every(isByte) ? undefined : 'textOfCodes';
}

function asText(use: Use): Choice {
  const { role, args, program } = use;
  if (role === 'new') return unboxed(use, (value) => callSupplied('asText', [value]), t.stringLiteral(''));
  if (role === 'class' || args?.length === 0) return undefined;
  const kind = args ? inferKind(args[0], declaredIn(program)) : 'unknown';
  return kind === 'string' || kind === 'boolean' ? undefined : kind === 'number' ? 'numberText' : 'asText';
}

/** `x.constructor === String` needs Espruino's own. */
const isCompared = ({ path }: Use) => path.parentPath!.isBinaryExpression() || nameOf(path.parent) === 'name';

function compare({ args }: Use): Choice {
  const [, locale, options] = args ?? [];
  const isEnglish =
    !args?.[1] || locale.isUnaryExpression({ operator: 'void' }) || /^(en|de|fr|it|nl|pt)\b/.test(textOf(locale) ?? '');
  const given = args?.[2] ? followName(options).node : t.objectExpression([]);
  const isKnown =
    t.isObjectExpression(given) && given.properties.every((each) => /^(numeric|sensitivity)$/.test(nameOf(each) ?? ''));
  if (isEnglish && isKnown) return 'compareTexts';
  return { refusal: 'Only the order of English is known, with the options numeric and sensitivity.' };
}

const inEnglish = (standIn: string) => (use: Use) =>
  use.args?.length ? { refusal: 'Leave out the locale.' } : standIn;

/** Patterns have had their stand-ins already. What is left without an argument is no string's, as `OneWire.search()`. */
const leftOver = (use: Use): Choice =>
  use.args?.length === 0 && !isText(use.path.get('object') as NodePath)
    ? undefined
    : { refusal: 'Call it on the string, with one argument.' };

export const strings: Family = {
  globals: { native: 'RegExp', mended: { String: (use) => (isCompared(use) ? undefined : asText(use)) } },
  statics: {
    String: {
      mended: { fromCharCode: fromCodes },
      added: { fromCodePoint: 'textOfPoints', raw: 'rawText' },
    },
  },
  methods: {
    String: {
      test: 'typeof self === "string"',
      lend: 'lentToText',
      native: 'charAt charCodeAt match toString trim valueOf',
      mended: {
        concat: unless((args) => args.every(isText), 'concatTexts'),
        endsWith: unless(atMost(1), 'textEndsWith'),
        includes: unless(seeksByte, 'textIncludes'),
        indexOf: unless(seeksByte, 'textIndexOf'),
        lastIndexOf: unless(atMost(1), 'textLastIndexOf'),
        padEnd: unless(hasFiller, 'padTextEnd'),
        padStart: unless(hasFiller, 'padTextStart'),
        repeat: unless((args, use) => numberOf(args[0]) >= 0 || !use.mentions(TELLS_ERRORS), 'repeatText'),
        replace: unless(replacesPlainly, 'replaceText'),
        replaceAll: unless(replacesPlainly, 'replaceEachText'),
        slice: positioned('slice'),
        split: unless(splitsPlainly, 'splitText'),
        startsWith: unless(atMost(1), 'textStartsWith'),
        substr: positioned('substr'),
        substring: positioned('substring'),
        toLowerCase: 'lowerText',
        toUpperCase: 'upperText',
      },
      added: {
        at: 'itemAt',
        codePointAt: 'pointAt',
        localeCompare: compare,
        search: leftOver,
        toLocaleLowerCase: inEnglish('lowerText'),
        toLocaleUpperCase: inEnglish('upperText'),
        trimEnd: 'trimTextEnd',
        trimLeft: 'trimTextStart',
        trimRight: 'trimTextEnd',
        trimStart: 'trimTextStart',
      },
      advice: {
        'normalize isWellFormed toWellFormed': 'A string is bytes there, and the tables of Unicode would not fit.',
      },
    },
  },
};
