import { types as t, type NodePath } from '@babel/core';
import { followName } from '../../program';
import { declaredIn } from '../../syntax/declared';
import { isMember, nameOf } from '../gate';
import { evidentKind, globalName } from '../kinds';
import { HOLES, type Choice, type Family, type Use } from '../table';
import { areNear, atMost, isText, numberOf, positioned, TELLS_ERRORS, unless } from './arguments';

const MAKES_HOLES = new RegExp(HOLES);
const SPLICES = /^splice$/;
const CHANGING = /^(push|pop|shift|unshift|splice|sort|reverse|length)$/;

const receiverOf = ({ path }: Use) => path.get('object') as NodePath;

/** Whether the callback is seen to change the array that it is called for. */
function changesList(callback: NodePath, use: Use): boolean {
  const { node } = followName(callback);
  const own = t.isFunction(node) ? node.params.at(2) : undefined;
  const isList = (other: t.Node) =>
    t.isNodesEquivalent(other, receiverOf(use).node) || (!!own && t.isNodesEquivalent(other, own));
  let isChanging = false;
  t.traverseFast(node, (inner) => {
    const target = t.isCallExpression(inner) ? inner.callee : t.isAssignmentExpression(inner) ? inner.left : undefined;
    const changed = t.isUnaryExpression(inner, { operator: 'delete' }) ? inner.argument : target;
    if (t.isMemberExpression(changed) && (changed.computed || CHANGING.test(nameOf(changed) ?? '')))
      isChanging ||= isList(changed.object);
  });
  return isChanging;
}

const visitsPlainly = (args: NodePath[], use: Use) => args.length === 1 && !changesList(args[0], use);
const visitsWithoutHoles = (args: NodePath[], use: Use) => visitsPlainly(args, use) && !use.mentions(MAKES_HOLES);
const isGiven = (path: NodePath) => evidentKind(path) !== undefined || path.isObjectExpression();

const reducesPlainly = (args: NodePath[], use: Use) =>
  args.length > 0 && !changesList(args[0], use) && (args.length === 1 ? !use.mentions(TELLS_ERRORS) : isGiven(args[1]));

function mapping(use: Use): Choice {
  if (!use.args || !visitsWithoutHoles(use.args, use)) return 'mapItems';
  const callback = followName(use.args[0]);
  const body = callback.isArrowFunctionExpression() ? callback.get('body') : undefined;
  const givesValue = body ? body.node.type === 'BinaryExpression' || isGiven(body) : globalName(callback) !== '';
  return givesValue || (callback.isFunction() && callback.node.async) ? undefined : 'mapWithoutHoles';
}

const splicesPlainly = (args: NodePath[], use: Use) =>
  areNear(args.slice(0, 2), use) && (args.length === 1 || numberOf(args[1]) >= 0);

/** Espruino's own writes only a fraction wrongly. */
function holdsTexts(_: NodePath[], use: Use): boolean {
  const list = followName(receiverOf(use));
  if (list.isArrayExpression() && list === receiverOf(use))
    if (list.get('elements').every((item) => isText(item as NodePath) || Number.isInteger(numberOf(item as NodePath))))
      return true;
  const maker = list.isCallExpression() ? (list.get('callee') as NodePath) : undefined;
  if (maker && isMember(maker) && /^(split|keys)$/.test(nameOf(maker.node) ?? '')) return true;
  return declaredIn(use.program).kindOfItems(receiverOf(use).node) === 'string';
}

/** What typed arrays lack too. */
export const ADDED_TO_LISTS = {
  at: 'itemAt',
  copyWithin: 'copyItemsWithin',
  entries: 'itemEntries',
  findLast: 'findLastItem',
  findLastIndex: 'findLastItemIndex',
  keys: 'itemKeys',
  lastIndexOf: 'itemLastIndexOf',
  reduceRight: 'reduceItemsBack',
  toReversed: 'reversedItems',
  values: 'itemValues',
  with: 'itemsWith',
};

/** What is wrong in the same way for typed arrays. */
export const MENDED_IN_LISTS = {
  fill: unless(atMost(1), 'fillItems'),
  find: unless(visitsWithoutHoles, 'findItem'),
  findIndex: unless(visitsWithoutHoles, 'findItemIndex'),
  // As when a listener takes itself off the list.
  forEach: unless((args, use) => visitsPlainly(args, use) && !use.mentions(SPLICES), 'forEachItem'),
  includes: unless((args, use) => areNear(args.slice(1), use), 'includesItem'),
  join: unless(holdsTexts, 'joinItems'),
  reduce: unless(reducesPlainly, 'reduceItems'),
  toString: 'itemsAsText',
};

export const arrays: Family = {
  globals: { native: 'Array' },
  statics: {
    Array: {
      native: 'isArray',
      added: { from: 'arrayFrom', of: 'arrayOf' },
      advice: { fromAsync: 'Use await in a loop.' },
    },
  },
  methods: {
    Array: {
      test: 'Array.isArray(self)',
      lend: 'lentToList',
      native: 'pop reverse shift unshift',
      mended: {
        ...MENDED_IN_LISTS,
        concat: 'concatItems',
        every: unless(visitsPlainly, 'everyItem'),
        filter: unless(visitsPlainly, 'filterItems'),
        indexOf: unless(atMost(1), 'itemIndexOf'),
        map: mapping,
        push: ({ role, args }) => (role === 'call' && !args ? { listed: 'pushItems' } : undefined),
        slice: positioned('slice'),
        some: unless(visitsPlainly, 'someItem'),
        sort: 'sortItems',
        splice: unless(splicesPlainly, 'spliceItems'),
      },
      added: {
        ...ADDED_TO_LISTS,
        flat: 'flatItems',
        flatMap: 'flatMapItems',
        toSorted: 'sortedItems',
        toSpliced: 'splicedItems',
      },
      advice: { toLocaleString: 'Use map and join.' },
    },
  },
};
