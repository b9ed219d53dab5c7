/** The Lua of the modules that the firmware declares and the build supplies. */
import { configTextFor, constantsFor, packPage, pinsFor, type Target } from '../generated';
import type { Packed } from '../static-folder';

/** Stands for the name that the build's files share, which is a hash of them. */
export const NAME_MARKER = '@pinroute@';
const DATA_FILE = `${NAME_MARKER}data`;

export const folderGlobal = (index: number) => `__folder${index}`;

function toLua(value: unknown): string {
  if (typeof value === 'string') return luaString(Buffer.from(value).toString('latin1'));
  if (Array.isArray(value)) return `{${value.map(toLua).join()}}`;
  if (typeof value !== 'object' || value === null) return value === undefined || value === null ? 'nil' : String(value);
  return `{${Object.entries(value)
    .map(([key, item]) => `[${toLua(key)}]=${toLua(item)}`)
    .join()}}`;
}

export function luaString(bytes: string): string {
  return `"${bytes.replace(/[^ !#-[\]-~]/g, (byte) => `\\${`${byte.charCodeAt(0)}`.padStart(3, '0')}`)}"`;
}

/** The page and the static files lie in one file beside the code, so that they take no heap. */
export function generatedModule(
  target: Target,
  readHeaders: string,
  hasPage: boolean,
  folders: Packed[],
): { text: string; data: string } {
  const constants = { ...constantsFor(target), READ_HEADERS: readHeaders };
  const page = hasPage ? packPage() : Buffer.alloc(0);
  const starts = folders.map((_, index) =>
    folders.slice(0, index).reduce((sum, { bytes }) => sum + bytes.length, page.length),
  );
  const text = `
    local platform = require("platform")
    local M = {}
    ${Object.entries(constants)
      .map(([name, value]) => `M.${name} = ${toLua(value)}`)
      .join('\n')}
    function M.configuredPins() return ${toLua(pinsFor(target))} end
    function M.configText() return ${toLua(configTextFor(target))} end
    M.PAGE_SIZE = ${page.length}
    function M.pagePiece(index)
      local length = math.min(M.PIECE_SIZE, M.PAGE_SIZE - index * M.PIECE_SIZE)
      return length > 0 and platform.readBlob("${DATA_FILE}", index * M.PIECE_SIZE, length) or ""
    end
    ${folders.map(({ files }, index) => folderTable(index, files, starts[index])).join('\n')}
    return M`;
  return { text, data: Buffer.concat([page, ...folders.map(({ bytes }) => bytes)]).toString('latin1') };
}

function folderTable(index: number, files: Packed['files'], start: number): string {
  return `M.${folderGlobal(index)} = {
    find = function(path)
      ${[...files].map(([path, file]) => `if path == ${toLua(path)} then return ${toLua(file)} end`).join('\n')}
    end,
    read = function(at, length) return platform.readBlob("${DATA_FILE}", ${start} + at, length) end,
  }`;
}
