import { types as t } from '@babel/core';
import { callSupplied, memberOf } from '../gate';
import { habitsOf } from '../habits';
import { words, type Choice, type Family, type Use } from '../table';

const FIELDS = 'FullYear Month Date Hours Minutes Seconds Milliseconds';

/** An app that makes no date has only methods of its own by these names. */
const ifDates = (name: string) => (use: Use) => (habitsOf(use.program).makesDates ? name : undefined);

function accessors(verb: 'Get' | 'Set', zone: string, fields: string) {
  return Object.fromEntries(
    words(fields).map((field) => [verb.toLowerCase() + zone + field, ifDates(`date${verb}${zone}${field}`)]),
  );
}

function date({ role, args, path, atBoot }: Use): Choice {
  if (role === 'call') return { whole: callSupplied('dateText', [callSupplied('presentDate', [])]) };
  if (path.key === 'superClass') return { refusal: 'It cannot be extended. Keep a date in a field.' };
  if (role !== 'new') return undefined;
  if (!memberOf(path.parentPath!)) atBoot('mendDateText');
  if (!args) return 'anyDate';
  if (args.length !== 1) return args.length === 0 ? 'presentDate' : 'dateOfFields';
  const [{ node }] = args;
  return t.isNumericLiteral(node) || (t.isBinaryExpression(node) && /^[-*/]$/.test(node.operator))
    ? 'dateAt'
    : 'dateOf';
}

const inEnglish = (name: string) => (use: Use) => {
  const { args } = use;
  const isEnglish = args?.length === 1 && t.isStringLiteral(args[0].node, { value: 'en-US' });
  const refusal = 'It knows only "en-US", and no options. Put the text together from getHours() and the like.';
  return args?.length === 0 || isEnglish ? ifDates(name)(use) : { refusal };
};

export const dates: Family = {
  globals: { mended: { Date: date } },
  statics: { Date: { mended: { now: 'dateNow', parse: 'parseDate' }, added: { UTC: 'utcTime' } } },
  methods: {
    Date: {
      test: 'self instanceof Date',
      native: 'getTime valueOf',
      mended: {
        ...accessors('Get', '', `${FIELDS} Day TimezoneOffset`),
        ...accessors('Set', '', `${FIELDS} Time`),
        toISOString: ifDates('dateIso'),
        toJSON: ifDates('dateJson'),
        toString: ifDates('dateText'),
        toUTCString: ifDates('dateUtcText'),
      },
      added: {
        ...accessors('Get', 'UTC', `${FIELDS} Day`),
        ...accessors('Set', 'UTC', FIELDS),
        toDateString: ifDates('dateDayText'),
        toTimeString: ifDates('dateTimeText'),
        toLocaleDateString: inEnglish('dateLocaleDay'),
        toLocaleString: inEnglish('dateLocale'),
        toLocaleTimeString: inEnglish('dateLocaleTime'),
      },
      advice: { 'getYear setYear': 'Use the full year.', toGMTString: 'Use toUTCString().' },
    },
  },
};
