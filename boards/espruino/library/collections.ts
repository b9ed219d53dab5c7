/**
 * `Map` and `Set`. Each key has a place in an array, where Espruino's `indexOf` finds it. A deleted key leaves a hole,
 * which costs nothing there, so an iterator's place stays good whatever is changed meanwhile.
 */
import { iteratorOf } from './iterators';
import { keepHidden } from './objects/hidden';
import { isSameView } from './operators/coercion';
import { listOf } from './operators/iteration';

interface Store {
  keys: unknown[];
  /** A set's values are its keys. */
  values: unknown[];
  size: number;
}

interface Collection {
  '\xffs': Store;
}

type Visitor = (value: unknown, key: unknown, owner: Collection) => void;

function firstPlace(keys: unknown[], test: (key: unknown, place: number) => boolean): number {
  let found = -1;
  keys.some((key, place) => test(key, place) && (found = place) >= 0);
  return found;
}

function placeOfKey({ keys }: Store, key: unknown): number {
  if (typeof key === 'number' && isNaN(key))
    return firstPlace(keys, (other) => typeof other === 'number' && isNaN(other));
  const place = keys.indexOf(key);
  // It takes typed arrays of equal content for one.
  if (place < 0 || typeof key !== 'object' || isSameView(keys[place] as object, key!)) return place;
  return firstPlace(keys, (other) => typeof other === 'object' && isSameView(other!, key!));
}

function placeAfter({ keys }: Store, last: number): number {
  if (last + 1 >= keys.length) return -1;
  return last + 1 in keys ? last + 1 : firstPlace(keys, (_, place) => place > last);
}

function storeKey(this: Collection, key: unknown, value?: unknown): Collection {
  const store = this['\xffs'];
  let place = placeOfKey(store, key);
  if (place < 0) {
    place = store.keys.push(key) - 1;
    store.size++;
  }
  if (store.values !== store.keys) store.values[place] = value;
  return this;
}

function dropPlace(store: Store, place: number): void {
  delete store.keys[place];
  delete store.values[place];
  store.size--;
}

function walker(pick: (key: unknown, value: unknown) => unknown) {
  return function (this: Collection) {
    const store = this['\xffs'];
    let place = -1;
    return iteratorOf(() =>
      (place = placeAfter(store, place)) < 0 ? undefined : [pick(store.keys[place], store.values[place])],
    );
  };
}

/** What both kinds inherit. Its mark keeps the methods out of `for-in`. */
function sharedMethods(): Record<string, unknown> {
  const methods = {
    has(this: Collection, key: unknown) {
      return placeOfKey(this['\xffs'], key) >= 0;
    },
    delete(this: Collection, key: unknown) {
      const place = placeOfKey(this['\xffs'], key);
      if (place >= 0) dropPlace(this['\xffs'], place);
      return place >= 0;
    },
    clear(this: Collection) {
      const store = this['\xffs'];
      for (let place = -1; (place = placeAfter(store, place)) >= 0;) dropPlace(store, place);
    },
    forEach(this: Collection, visit: Visitor, self?: unknown) {
      const store = this['\xffs'];
      for (let place = -1; (place = placeAfter(store, place)) >= 0;)
        visit.call(self, store.values[place], store.keys[place], this);
    },
    keys: walker((key) => key),
    values: walker((_, value) => value),
    entries: walker((key, value) => [key, value]),
  };
  keepHidden(methods, '\xffclass', 1);
  return Object.defineProperty(methods, 'size', {
    get(this: Collection) {
      return this['\xffs'].size;
    },
  });
}

const SHARED_METHODS = /* @__PURE__ */ sharedMethods();

function collectionClass(name: 'Map' | 'Set', own: object): unknown {
  function Kind(this: Collection, items?: Iterable<unknown[]>): void {
    const keys: unknown[] = [];
    keepHidden(this, '\xffs', { keys, values: name === 'Set' ? keys : [], size: 0 });
    listOf(items ?? []).forEach((item) =>
      name === 'Set' ? storeKey.call(this, item) : storeKey.call(this, item[0], item[1]),
    );
  }
  const methods = Object.assign(Object.create(SHARED_METHODS) as Record<string, unknown>, own);
  methods.constructor = Kind;
  methods['@@iterator'] = name === 'Set' ? methods.values : methods.entries;
  keepHidden(methods, '\xffclass', 1);
  keepHidden(methods, '\xfftag', name);
  Kind.prototype = methods;
  return Kind;
}

function valueOfKey(this: Collection, key: unknown): unknown {
  const store = this['\xffs'];
  return store.values[placeOfKey(store, key)];
}

export const KeyedMap = /* @__PURE__ */ collectionClass('Map', { get: valueOfKey, set: storeKey });
export const KeyedSet = /* @__PURE__ */ collectionClass('Set', { add: storeKey });
