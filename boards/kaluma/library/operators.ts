/** `a % b`, by long division where the engine's own would round. */
export function exactRemainder(a: number, b: number): number {
  const quick = a % b;
  if (!Number.isFinite(quick)) return quick;
  const size = Math.abs(b);
  let rest = Math.abs(a);
  if (rest < size || (Number.isInteger(size) && rest <= Number.MAX_SAFE_INTEGER)) return quick;
  let step = size;
  while (step * 2 <= rest) step *= 2;
  for (; step >= size; step /= 2) if (rest >= step) rest -= step;
  return a < 0 ? -rest : rest;
}

/** Makes the nearest accessors of these names the object's own. */
export function adoptAccessors(self: object, names: string[]): void {
  for (const name of names) {
    let member: PropertyDescriptor | undefined;
    for (let owner = self; !member; owner = Object.getPrototypeOf(owner) as object)
      member = Object.getOwnPropertyDescriptor(owner, name);
    Object.defineProperty(self, name, member);
  }
}
