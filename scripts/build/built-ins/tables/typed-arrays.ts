import { types as t, type NodePath } from '@babel/core';
import { supplied } from '../../library';
import { callSupplied } from '../gate';
import { evidentKind } from '../kinds';
import { words, type Choice, type Family, type Members, type Use } from '../table';
import { CLAMPED } from '../typed-members';
import { atMost, unless } from './arguments';
import { ADDED_TO_LISTS, MENDED_IN_LISTS } from './arrays';

const CLASSES =
  words(`Float32Array Float64Array Int8Array Int16Array Int32Array Uint8Array Uint8ClampedArray Uint16Array
  Uint32Array`);
/** The classes, and the parts of Espruino's own API that give an instance. */
const SOURCES = /\dArray$|ClampedArray$|^(ArrayBuffer|TextEncoder|E|I2C\d?|SPI\d?|OneWire|NRF|crypto|require|buffer)$/;

const sizeOf = (name: string) => Number(/\d+/.exec(name)![0]) / 8;
const nodesOf = (args: NodePath[]) => args.map(({ node }) => node as t.Expression);

function maker(name: string) {
  return ({ role, args, path }: Use): Choice => {
    if (role !== 'new') return undefined;
    const given = args ? nodesOf(args) : (path.parent as t.NewExpression).arguments;
    if (CLAMPED.test(name)) return { whole: callSupplied('newClamped', given) };
    const isPlain = args?.length === 1 && ['Number', 'Array', 'TypedArray'].includes(evidentKind(args[0]) ?? '');
    return isPlain ? undefined : { whole: callSupplied('newTyped', [t.identifier(name), ...given]) };
  };
}

function staticsOf(name: string): Members {
  const kind = () => [CLAMPED.test(name) ? supplied('newClamped') : t.identifier(name)];
  return {
    added: {
      BYTES_PER_ELEMENT: () => t.numericLiteral(sizeOf(name)),
      from: () => callSupplied('typedFrom', kind()),
      of: () => callSupplied('typedOf', kind()),
    },
  };
}

const ifClamped = (standIn: string, otherwise: (use: Use) => Choice) => (use: Use) =>
  use.mentions(CLAMPED) ? standIn : otherwise(use);

const VIEW_METHODS = words('Float32 Float64 Int8 Int16 Int32 Uint8 Uint16 Uint32').flatMap((type) =>
  [`get${type}`, `set${type}`].map((name) => [
    name,
    () => callSupplied('withinView', [t.stringLiteral(name), t.numericLiteral(sizeOf(type))]),
  ]),
) as [string, () => Choice][];

export const typedArrays: Family = {
  globals: {
    native: 'ArrayBuffer',
    mended: {
      ...Object.fromEntries(CLASSES.map((name) => [name, maker(name)])),
      DataView: ({ role, args }) =>
        role === 'new' && args && args.length > 1 ? { whole: callSupplied('newView', nodesOf(args)) } : undefined,
    },
    advice: { 'BigInt64Array BigUint64Array': 'Keep the halves in a Uint32Array.' },
  },
  statics: {
    ...Object.fromEntries(CLASSES.map((name) => [name, staticsOf(name)])),
    ArrayBuffer: { added: { isView: 'isBufferView' } },
  },
  methods: {
    TypedArray: {
      test: 'self.subarray && self.buffer instanceof ArrayBuffer',
      sources: SOURCES,
      lend: '',
      native: 'reverse',
      mended: {
        ...MENDED_IN_LISTS,
        fill: ifClamped('fillClamped', MENDED_IN_LISTS.fill),
        filter: 'filterTyped',
        indexOf: 'itemIndexOf',
        map: ifClamped('mapClamped', unless(atMost(1), 'mapClamped')),
        set: ifClamped('setClamped', () => 'setTyped'),
        slice: 'sliceTyped',
        sort: 'sortTyped',
        subarray: 'typedPart',
      },
      // `every` and `some` came with 2v29.
      added: { ...ADDED_TO_LISTS, every: 'everyItem', some: 'someItem', toSorted: 'sortedTyped' },
    },
    ArrayBuffer: {
      test: 'self instanceof ArrayBuffer',
      sources: /^(ArrayBuffer|buffer)$/,
      lend: '',
      added: { slice: 'sliceBuffer' },
    },
    DataView: {
      test: 'self instanceof DataView',
      sources: /^DataView$/,
      mended: Object.fromEntries(VIEW_METHODS),
      advice: { 'getBigInt64 getBigUint64 setBigInt64 setBigUint64': 'Take the two halves of 32 bits.' },
    },
  },
};
