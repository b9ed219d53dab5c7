/** Stand-ins for Babel's class helpers, which lean on property attributes and reflection that Espruino lacks. */

type Class = Record<string, unknown> & { prototype: object };
type Member = PropertyDescriptor & { key: string };

export function inherits(child: Class, parent: Class): void {
  child.prototype = Object.create(parent.prototype) as object;
  child.prototype.constructor = child as never;
  // A function inherits nothing there, so static members are copied, or fetched if they may change.
  Object.keys(parent).forEach((key) => {
    if (key === 'prototype') return;
    const member = Object.getOwnPropertyDescriptor(parent, key)!;
    const fetched = {
      get: () => parent[key],
      set: (value: unknown) => Object.defineProperty(child, key, { value, writable: true }),
      enumerable: true,
      configurable: true,
    };
    Object.defineProperty(child, key, 'value' in member && typeof member.value !== 'function' ? fetched : member);
  });
}

export function createClass(owner: Class, members?: Member[], statics?: Member[]): Class {
  for (const member of members ?? []) Object.defineProperty(owner.prototype, member.key, member);
  // For `inherits` to find them in the simulator too.
  for (const member of statics ?? [])
    Object.defineProperty(owner, member.key, Object.assign(member, { enumerable: true, configurable: true }));
  return owner;
}

/** Errors are the only built-in classes that the build lets an app extend. */
export function wrapNativeSuper(Native: ErrorConstructor): unknown {
  function Base(this: { message: string; type: string }, message = ''): void {
    this.message = message;
    // What Espruino's `toString` prints for a name.
    this.type = 'Error';
  }
  Base.prototype = Native.prototype;
  return Base;
}
