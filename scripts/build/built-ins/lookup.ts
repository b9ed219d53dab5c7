/** Finds what the tables, and the standard, say of a name. */
import { runInNewContext } from 'node:vm';
import { words, type Family, type Members, type Methods, type StandIn } from './table';

export type Entry =
  { state: 'native' } | { state: 'mended' | 'added'; standIn: StandIn } | { state: 'refused'; advice?: string };

/** So that the verdict does not depend on the version of Node: what has come since Node 20. */
const NEWER_METHODS: Record<string, string | undefined> = {
  Set: 'difference intersection isDisjointFrom isSubsetOf isSupersetOf symmetricDifference union',
  Map: 'getOrInsert getOrInsertComputed',
  ArrayBuffer: 'transfer transferToFixedLength',
  DataView: 'getFloat16 setFloat16',
  TypedArray: 'setFromBase64 setFromHex toBase64 toHex',
};

/** A context of its own has the standard's globals alone, and nothing that a package has added to them. */
const standard = runInNewContext(
  'Object.assign(globalThis, { TypedArray: Object.getPrototypeOf(Uint8Array) })',
) as Record<string, { prototype?: object } | undefined>;

export const isStandardClass = (name: string) => standard[name]?.prototype !== undefined;

export function isStandardMethod(kind: string, name: string): boolean {
  const member = Object.getOwnPropertyDescriptor(standard[kind]?.prototype ?? {}, name);
  return (name !== 'constructor' && typeof member?.value === 'function') || words(NEWER_METHODS[kind]).includes(name);
}

export function namesIn({ native, mended, added }: Members): string[] {
  return [...words(native), ...Object.keys({ ...mended, ...added })];
}

export function entryIn(tables: Members[], name: string): Entry {
  for (const { native, mended = {}, added = {} } of tables) {
    if (Object.hasOwn(mended, name)) return { state: 'mended', standIn: mended[name] };
    if (Object.hasOwn(added, name)) return { state: 'added', standIn: added[name] };
    if (words(native).includes(name)) return { state: 'native' };
  }
  const advice = tables.flatMap((table) => Object.entries(table.advice ?? {}));
  return { state: 'refused', advice: advice.find(([names]) => words(names).includes(name))?.[1] };
}

/** The tables of one engine. */
export class Tables {
  readonly globals: Members[];
  readonly statics: Map<string, Members>;
  readonly methods: Map<string, Methods>;
  private readonly methodsByName = new Map<string, Map<string, Entry>>();

  constructor(
    readonly engine: string,
    families: Family[],
    /** The globals that differ from board to board. */
    readonly boardGlobal?: RegExp,
  ) {
    this.globals = families.flatMap(({ globals }) => globals ?? []);
    this.statics = new Map(families.flatMap(({ statics = {} }) => Object.entries(statics)));
    this.methods = new Map(families.flatMap(({ methods = {} }) => Object.entries(methods)));
  }

  /** For each kind of value that has a method of this name. That of `Object` comes last, since all inherit it. */
  methodsNamed(name: string): Map<string, Entry> {
    if (!this.methodsByName.has(name)) {
      const kinds = [...this.methods].filter(
        ([kind, table]) => isStandardMethod(kind, name) || namesIn(table).includes(name),
      );
      kinds.sort(([a], [b]) => Number(a === 'Object') - Number(b === 'Object'));
      this.methodsByName.set(name, new Map(kinds.map(([kind, table]) => [kind, entryIn([table], name)])));
    }
    return this.methodsByName.get(name)!;
  }
}
