import { types as t } from '@babel/core';
import { habitsOf } from '../habits';
import type { Choice, Family, Use } from '../table';

function stringify({ program, args }: Use): Choice {
  if (args?.length !== 1) return 'stringifyJson';
  const { makesOddValues, readsJson } = habitsOf(program);
  const isObject = args[0].isObjectExpression() || args[0].isArrayExpression();
  return isObject && !makesOddValues && !readsJson ? undefined : 'writeJson';
}

function decoder({ args }: Use): Choice {
  const label = args?.[0]?.node;
  const isOther = t.isStringLiteral(label) && !/^utf-?8$/i.test(label.value);
  return isOther ? { refusal: 'It knows only UTF-8.' } : 'Utf8Decoder';
}

export const web: Family = {
  globals: {
    native: 'JSON btoa console',
    mended: { atob: 'checkedAtob', decodeURIComponent: 'decodeUriPart', encodeURIComponent: 'encodeUriPart' },
    added: {
      TextDecoder: decoder,
      TextEncoder: 'Utf8Encoder',
      decodeURI: 'decodeUri',
      encodeURI: 'encodeUri',
      structuredClone: 'deepCopy',
    },
    advice: {
      Buffer: 'Strings are bytes there.',
      'URL URLSearchParams': 'Use req.query() and encodeURIComponent().',
      'escape unescape': 'Use encodeURIComponent() and decodeURIComponent().',
      fetch: 'Use "pinroute/client".',
      performance: 'Use Date.now().',
    },
  },
  statics: {
    JSON: { mended: { parse: 'parseAnyJson', stringify } },
    console: {
      native: 'debug error info log trace warn',
      added: {
        assert: 'consoleAssert',
        count: 'consoleCount',
        dir: 'consoleShow',
        group: 'consoleShow',
        groupEnd: 'consoleShow',
        table: 'consoleShow',
        time: 'consoleTime',
        timeEnd: 'consoleTimeEnd',
      },
    },
  },
};
