/** Puts the packed folder in the place of its name in each `staticFiles(...)`. */
import { template, types as t, type NodePath } from '@babel/core';
import { dirname, resolve, sep } from 'node:path';
import type { StaticOptions } from '../../firmware/files/static';
import { UserError } from '../user-error';
import { followName, isCallOf, isNamed, type Program } from './program';
import { packFolder, type Packed } from './static-folder';
import { traverseWith } from './walks';

export const folderMarker = (index: number) => `$dir${index}`;
/** What comes before a folder's bytes, in the text that holds them. */
export const BASE64_START = '0;/*';

export interface Folder extends Packed {
  /** The argument that names it, and its place in the source. */
  name: NodePath;
  place: string;
}

export function findStaticFolders(program: Program, room: number): Folder[] {
  const folders: Folder[] = [];
  traverseWith(program.ast, (node) => isNamed(node, 'staticFiles'), {
    CallExpression(call) {
      if (!isCallOf(program, call, 'staticFiles', 'firmware/files/static.ts')) return;
      const [name, options] = call.get('arguments');
      try {
        const packed = packFor(program.fileOf(call.node), name, options, room);
        folders.push({ ...packed, name, place: program.placeOf(name.node) });
      } catch (error) {
        throw error instanceof UserError ? new UserError(`${program.placeOf(call.node)}: ${error.message}`) : error;
      }
    },
  });
  return folders;
}

/** `textOf` gives an expression for the text that holds a folder's bytes. */
export function replaceFolderNames(folders: Folder[], textOf: (folder: Folder, index: number) => string): void {
  folders.forEach((folder, index) => folder.name.replaceWith(folderExpression(folder, textOf(folder, index))));
}

function packFor(source: string, name: NodePath | undefined, options: NodePath | undefined, room: number): Packed {
  const folderName: unknown = name && followName(name).evaluate().value;
  const given = options ? (followName(options).evaluate().value as StaticOptions | undefined) : {};
  if (typeof folderName !== 'string' || !given) {
    throw new UserError('staticFiles() needs its folder and its options as literals, since the build packs it.');
  }
  const folder = resolve(dirname(source), folderName);
  if (source.startsWith(folder + sep)) {
    throw new UserError("That folder holds the app's source. Keep the web's files in a folder of their own.");
  }
  const packed = packFolder(folder, given.gzipOnly === true, room);
  if (given.fallback !== undefined && !packed.files.has(given.fallback)) {
    throw new UserError(
      `The fallback ${given.fallback} is not among the files: ${[...packed.files.keys()].join(', ')}.`,
    );
  }
  return packed;
}

/** A literal inside a function stays in flash until it is evaluated. Four characters of Base64 hold three bytes. */
function folderExpression({ files }: Packed, text: string): t.Expression {
  const cases = [...files].map(([path, file]) => `case ${JSON.stringify(path)}: return ${JSON.stringify(file)};`);
  return template.expression.ast(`(function (text) {
    return {
      find: function (path) { switch (path) { ${cases.join(' ')} } },
      read: function (at, length) {
        var skip = at % 3;
        return atob(text.substr(${BASE64_START.length} + (at - skip) / 3 * 4, Math.ceil((skip + length) / 3) * 4)).substr(skip, length);
      },
    };
  })(${text})`);
}
