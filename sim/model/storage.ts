import { Flash } from '../flash';

const LONGEST_NAME = 28;
const ERASED = '\xff';

/** Espruino's `Storage` module, kept in one JSON file. */
export function createStorage(path: string, capacity: number) {
  const flash = new Flash(path);
  const { files } = flash;
  const getFree = () => capacity - [...files.values()].reduce((sum, file) => sum + file.length, 0);

  return {
    getFree,
    getStats: () => ({ freeBytes: getFree(), trashBytes: 0 }),
    list: (pattern?: RegExp) => [...files.keys()].filter((name) => pattern?.test(name) ?? true),
    read: (name: string, offset = 0, length = 0) =>
      files.get(name)?.slice(offset, length ? offset + length : undefined),
    erase: (name: string) => flash.erase(name),
    /** With a size and no offset it makes a file of that size, which later writes fill in. */
    write(name: string, data: unknown, offset = 0, size = 0) {
      const bytes = typeof data === 'string' ? data : JSON.stringify(data);
      if (name.length > LONGEST_NAME) throw new Error('Filename too long');
      if (offset === 0 && (size || bytes.length) > getFree()) throw new Error('Unable to find or create file');
      const file = offset === 0 ? ERASED.repeat(size || bytes.length) : files.get(name);
      if (file === undefined) throw new Error('Unable to find or create file');
      if (offset + bytes.length > file.length) throw new Error('Too much data for file size');
      if (file.slice(offset, offset + bytes.length) !== ERASED.repeat(bytes.length)) {
        throw new Error('File already written with different data');
      }
      flash.write(name, file.slice(0, offset) + bytes + file.slice(offset + bytes.length));
      return true;
    },
  };
}
