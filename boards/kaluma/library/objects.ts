type Holder = Record<PropertyKey, unknown>;
type KeyOf = (item: unknown, index: number) => unknown;

/** JerryScript's own passes over a property that is `undefined`. */
export function assignAll(target: Holder, ...sources: object[]): Holder {
  for (const source of sources) {
    const own: Holder = { ...source };
    for (const key of Reflect.ownKeys(own)) target[key] = own[key];
  }
  return target;
}

export function ownsKey(owner: object, key: PropertyKey): boolean {
  return Object.prototype.hasOwnProperty.call(owner, key);
}

export function groupsInMap(items: Iterable<unknown>, keyOf: KeyOf): Map<unknown, unknown[]> {
  const groups = new Map<unknown, unknown[]>();
  [...items].forEach((item, index) => {
    const key = keyOf(item, index);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  });
  return groups;
}

export function groupsInObject(items: Iterable<unknown>, keyOf: KeyOf): object {
  const groups = groupsInMap(items, (item, index) => `${keyOf(item, index)}`);
  return Object.setPrototypeOf(Object.fromEntries(groups), null) as object;
}
