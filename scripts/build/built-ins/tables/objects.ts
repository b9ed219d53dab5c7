import { types as t } from '@babel/core';
import { evidentKind } from '../kinds';
import type { Family, Use } from '../table';
import { atMost, unless } from './arguments';
import { unboxed } from './boxes';

const truthOf = (value: t.Expression) => t.unaryExpression('!', t.unaryExpression('!', value));

/** Called on a value, Espruino's own is right. It is not when it is taken from `Object.prototype`. */
const ifBorrowed = (standIn: string) => (use: Use) => (use.role === 'value' ? standIn : undefined);

export const objects: Family = {
  globals: {
    native: 'Function Object',
    mended: {
      Boolean: (use) => (use.role === 'new' ? unboxed(use, truthOf, t.booleanLiteral(false)) : undefined),
    },
  },
  statics: {
    Object: {
      native: 'setPrototypeOf',
      mended: {
        assign: 'assignKeys',
        create: ({ args }) =>
          args?.length !== 1 ? 'createObject' : args[0].isNullLiteral() ? 'bareObject' : undefined,
        defineProperties: 'defineKeys',
        defineProperty: 'defineKey',
        entries: 'ownEntries',
        fromEntries: 'objectOfEntries',
        getOwnPropertyDescriptor: 'describeKey',
        getOwnPropertyDescriptors: 'describeKeys',
        getOwnPropertyNames: 'ownNames',
        getPrototypeOf: 'parentOf',
        keys: 'ownKeys',
        values: 'ownValues',
      },
      added: { freeze: 'freezeKeys', hasOwn: 'hasOwnKey', is: 'isSameValue' },
      advice: {
        'isExtensible isFrozen isSealed preventExtensions seal': 'An object can always be given more keys there.',
        getOwnPropertySymbols: 'It has no symbols.',
        groupBy: 'Fill the object in a loop.',
      },
    },
  },
  methods: {
    Boolean: { test: 'typeof self === "boolean"', lend: '', native: 'toString valueOf' },
    Function: {
      test: 'typeof self === "function"',
      lend: '',
      native: 'call toString',
      mended: {
        apply: unless(
          ([, given]) => !given || given.isIdentifier({ name: 'arguments' }) || evidentKind(given) === 'Array',
          'applyFunction',
        ),
        bind: unless(atMost(1), 'bindFunction'),
      },
    },
    Object: {
      test: 'typeof self === "object"',
      native: 'valueOf',
      mended: { hasOwnProperty: ifBorrowed('hasOwnKey'), toString: ifBorrowed('classText') },
      added: { isPrototypeOf: 'isParentOf', propertyIsEnumerable: 'isListed' },
    },
  },
};
