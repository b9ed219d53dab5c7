/** Espruino lists no key that starts with the byte 255, and the simulator none that is not enumerable. */
export function keepHidden(owner: object, key: `\xff${string}`, value: unknown): void {
  Object.defineProperty(owner, key, { value, writable: true, configurable: true });
}
