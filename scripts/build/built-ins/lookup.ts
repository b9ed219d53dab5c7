/** Finds what the tables, and the standard, say of a name. */
import { runInNewContext } from 'node:vm';
import { words, type Members, type Methods, type StandIn } from './table';
import { FAMILIES } from './tables';

export type Entry =
  { state: 'native' } | { state: 'mended' | 'added'; standIn: StandIn } | { state: 'refused'; advice?: string };

export const GLOBALS = FAMILIES.flatMap(({ globals }) => globals ?? []);
export const STATICS = new Map(FAMILIES.flatMap(({ statics = {} }) => Object.entries(statics)));
export const METHODS = new Map<string, Methods>(FAMILIES.flatMap(({ methods = {} }) => Object.entries(methods)));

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

const methodsByName = new Map<string, Map<string, Entry>>();

/** For each kind of value that has a method of this name. That of `Object` comes last, since all inherit it. */
export function methodsNamed(name: string): Map<string, Entry> {
  if (!methodsByName.has(name)) {
    const kinds = [...METHODS].filter(([kind, table]) => isStandardMethod(kind, name) || namesIn(table).includes(name));
    kinds.sort(([a], [b]) => Number(a === 'Object') - Number(b === 'Object'));
    methodsByName.set(name, new Map(kinds.map(([kind, table]) => [kind, entryIn([table], name)])));
  }
  return methodsByName.get(name)!;
}
