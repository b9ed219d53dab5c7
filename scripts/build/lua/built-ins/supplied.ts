/** The list of built-ins that an app may use on NodeMCU. Most of it is what `boards/nodemcu/built-ins` exports. */
import { readdirSync, readFileSync } from 'node:fs';
import { ownPath } from '../../../paths';

const FOLDER = 'boards/nodemcu/built-ins';

export const words = (list: string) => list.trim().split(/\s+/);

/** In the order in which they run. */
export const builtInFolders = (chip: string) => [`${FOLDER}/shared`, FOLDER, `${FOLDER}/${chip}`];

/** Their names in Lua, such as `__Array_map`. */
export function shimsFor(chip: string): Set<string> {
  const files = builtInFolders(chip).flatMap((folder) =>
    readdirSync(ownPath(folder))
      .filter((file) => file.endsWith('.lua'))
      .map((file) => ownPath(`${folder}/${file}`)),
  );
  return new Set(files.flatMap((file) => readFileSync(file, 'latin1').match(/(?<=^(function )?M\.)__\w+/gm) ?? []));
}

const COLLECTION = 'size has delete clear forEach keys values entries';
const VIEW = 'buffer byteOffset byteLength';
const MATCH = 'index input groups';
const ITERATOR = 'next done value';

/** Members that need no function of their own: fields, methods of a class in Lua, and what the compiler gets right. */
const MEMBERS: Record<string, string> = {
  Array: 'length',
  ArrayBuffer: 'byteLength',
  ArrayBufferView: VIEW,
  ArrayLike: 'length',
  AggregateError: 'errors',
  DataView: VIEW,
  Error: 'name message stack cause',
  ErrorOptions: 'cause',
  Function: 'call apply bind name',
  Generator: ITERATOR,
  IArguments: 'length',
  Iterator: ITERATOR,
  IteratorReturnResult: ITERATOR,
  IteratorYieldResult: ITERATOR,
  Map: `${COLLECTION} get set`,
  Object: 'constructor defineProperty getOwnPropertyDescriptor getOwnPropertyDescriptors',
  Promise: 'then catch finally',
  PromiseFulfilledResult: 'status value',
  PromiseLike: 'then',
  PromiseRejectedResult: 'status reason',
  PropertyDescriptor: 'value get set writable enumerable configurable',
  RegExp: 'exec test source flags lastIndex global ignoreCase multiline dotAll unicode sticky',
  RegExpExecArray: MATCH,
  RegExpMatchArray: MATCH,
  Set: `${COLLECTION} add`,
  String: 'length',
  Symbol: 'iterator dispose species hasInstance toStringTag description for keyFor',
  TemplateStringsArray: 'raw',
  Typed: `${VIEW} length BYTES_PER_ELEMENT`,
  WeakMap: 'get set has delete',
  WeakSet: 'add has delete',
};

export const isPlainMember = (owner: string, name: string) =>
  Object.hasOwn(MEMBERS, owner) && words(MEMBERS[owner]).includes(name);

/** A typed array has these from the array of its items. */
export const READS_OF_TYPED = words(`at entries every find findIndex findLast findLastIndex forEach includes indexOf
  join keys lastIndexOf reduce reduceRight some toString values`);

/** They take a callback, and after it the value of its `this`. */
export const TAKES_THIS = words('every filter find findIndex findLast findLastIndex flatMap forEach from map some');
export const TAKES_CALLBACK = [...TAKES_THIS, ...words('reduce reduceRight replace replaceAll sort toSorted')];
