/** Babel's short form would run a parent's getter or setter on its prototype. */

type Class = Record<string, unknown>;

function describe(owner: object | null, key: string): PropertyDescriptor | undefined {
  if (!owner || owner === Object.prototype) return undefined;
  const member = Object.getOwnPropertyDescriptor(owner, key);
  return member ?? (typeof owner === 'function' ? undefined : describe(Object.getPrototypeOf(owner) as object, key));
}

/** `super[key]` */
export function readSuper(parent: Class, key: string, self: object): unknown {
  const member = describe(parent, key);
  return member?.get ? member.get.call(self) : parent[key];
}

/** `super[key] = value` */
export function writeSuper(parent: Class, key: string, self: Class, value: unknown): unknown {
  const member = describe(parent, key);
  if (member?.set) member.set.call(self, value);
  else self[key] = value;
  return value;
}
