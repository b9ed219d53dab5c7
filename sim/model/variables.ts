/** As much of Espruino's memory as shows a lock that a driver has left on an object. The rest is not counted. */
const BLOCK_SIZE = 14;
const ONE_LOCK = 4;
const VARIABLES_PER_KEY = 3;

export class Variables {
  private readonly locked = new Set<object>();
  private readonly addresses = new WeakMap<object, number>();
  private readonly addressed: WeakRef<object>[] = [];

  /** The collector can never take this. */
  lock(object: object): void {
    this.locked.add(object);
  }

  readonly memory = () => ({
    usage: [...this.locked].reduce(
      (sum: number, object) => sum + 1 + VARIABLES_PER_KEY * Object.keys(object).length,
      0,
    ),
    total: 0,
    blocksize: BLOCK_SIZE,
  });

  readonly getAddressOf = (object: object) => {
    if (!this.addresses.has(object))
      this.addresses.set(object, (this.addressed.push(new WeakRef(object)) - 1) * BLOCK_SIZE);
    return this.addresses.get(object)!;
  };

  readonly peek8 = (address: number) => (this.locked.has(this.flagsAt(address)) ? ONE_LOCK : 0);

  readonly poke8 = (address: number, flags: number) => {
    if (flags !== 0) throw new Error('A variable has been damaged');
    this.locked.delete(this.flagsAt(address));
  };

  private flagsAt(address: number): object {
    const object = this.addressed[(address + 1) / BLOCK_SIZE - 1]?.deref();
    if (!object) throw new Error('The model has no memory but the flags of variables');
    return object;
  }
}
