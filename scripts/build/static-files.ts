/** Puts the packed folder in the place of its name in each `staticFiles(...)`. */
import { template, traverse, types as t, type NodePath } from '@babel/core';
import { dirname, resolve, sep } from 'node:path';
import type { StaticOptions } from '../../firmware/files/static';
import { UserError } from '../user-error';
import { REFUSE_ALTERED } from './lazy';
import { followName, isCallOf, type Program } from './program';
import { packFolder, type Packed } from './static-folder';

const marker = (index: number) => `$dir${index}`;
const START = '0;/*';

export function packStaticFiles(program: Program, room: number): Packed[] {
  const folders: Packed[] = [];
  traverse(program.ast, {
    CallExpression(call) {
      if (!isCallOf(program, call, 'staticFiles', 'firmware/files/static.ts')) return;
      const [name, options] = call.get('arguments');
      try {
        const packed = packFor(program.fileOf(call.node), name, options, room);
        name.replaceWith(folderExpression(packed, marker(folders.length)));
        folders.push(packed);
      } catch (error) {
        throw error instanceof UserError ? new UserError(`${program.placeOf(call.node)}: ${error.message}`) : error;
      }
    },
  });
  return folders;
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
        return atob(text.substr(${START.length} + (at - skip) / 3 * 4, Math.ceil((skip + length) / 3) * 4)).substr(skip, length);
      },
    };
  })(${text})`);
}

/**
 * Takes the finished code. The bytes go into a comment inside a function, whose text Espruino leaves in flash.
 * As a string literal they would pass through RAM at boot.
 */
export function embedFolders(code: string, folders: Packed[]): string {
  const used = [...folders.entries()].filter(([index]) => code.includes(marker(index)));
  const declarations = used.map(([index, { bytes }]) => {
    const text = `${START}${bytes.toString('base64')}*/0`;
    return `var ${marker(index)}=(function(){${text}})["\\xffcod"];if(${marker(index)}.length!=${text.length})${REFUSE_ALTERED}`;
  });
  return declarations.join('') + code;
}
