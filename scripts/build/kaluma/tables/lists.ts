import { types as t, type NodePath } from '@babel/core';
import { callSupplied } from '../../built-ins/gate';
import { words, type Family, type StandIn } from '../../built-ins/table';
import { declaredIn } from '../../syntax/declared';

const TYPED_ARRAYS =
  words(`Int8Array Int16Array Int32Array Uint8Array Uint8ClampedArray Uint16Array Uint32Array Float32Array
  Float64Array BigInt64Array BigUint64Array`);
const OF_ANY_LIST = `copyWithin entries every fill filter find findIndex forEach includes indexOf keys lastIndexOf map
  reduce reduceRight reverse slice some sort toString values`;
const added = {
  at: 'itemAt',
  findLast: 'lastWhere',
  findLastIndex: 'lastIndexWhere',
  toReversed: 'reversedCopy',
  toSorted: 'sortedCopy',
  with: 'copyWith',
};
const advice = { toLocaleString: 'Use map() and join().' };

const typedArray: StandIn = ({ path, role, args = [] }) => {
  const given = args.at(0)?.node as t.Expression;
  if (role !== 'new' || args.length !== 1 || t.isArrayExpression(given)) return undefined;
  if (t.isNumericLiteral(given) && Number.isInteger(given.value)) return undefined;
  return { whole: t.newExpression(path.node as t.Identifier, [callSupplied('lengthOrItems', [given])]) };
};

/** Only a list that may hold lists can hold itself. */
const join: StandIn = ({ program, path, atBoot }) => {
  const list = path.get('object') as NodePath;
  const isFresh = list.isCallExpression() || list.isArrayExpression();
  if (!isFresh && /^(array|unknown)$/.test(declaredIn(program).kindOfItems(list.node))) atBoot('guardJoin');
  return undefined;
};

export const lists: Family = {
  globals: {
    native: 'Array ArrayBuffer DataView',
    mended: Object.fromEntries(TYPED_ARRAYS.map((name) => [name, typedArray])),
  },
  statics: {
    Array: { native: 'from isArray of', advice: { fromAsync: 'Use for await.' } },
    ArrayBuffer: { native: 'isView' },
    ...Object.fromEntries(TYPED_ARRAYS.map((name) => [name, { native: 'BYTES_PER_ELEMENT from of' }])),
  },
  methods: {
    Array: {
      test: 'Array.isArray(self)',
      native: `${OF_ANY_LIST} concat flat flatMap pop push shift splice unshift`,
      mended: { join },
      added: { ...added, toSpliced: 'splicedCopy' },
      advice,
    },
    TypedArray: { test: 'ArrayBuffer.isView(self)', native: `${OF_ANY_LIST} join set subarray`, added, advice },
  },
};
