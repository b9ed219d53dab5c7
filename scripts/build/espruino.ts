import { prepareValues } from './built-ins/values';
import { checkDialect } from './dialect';
import type { Analysis, Output } from './types';
import { keepFunctionsInFlash, REFUSE_ALTERED, residentFunctions } from './lazy';
import { lower } from './lower';
import { makeAhead } from './made-ahead';
import { minify } from './minify';
import { mendPatterns } from './patterns/espruino';
import { placesIn } from './places';
import { specialise } from './specialise';
import { BASE64_START, folderMarker, replaceFolderNames, type Folder } from './static-files';
import { prepareSyntax } from './syntax';

/** Espruino searches its globals in order for these on every call of a built-in method, so they had better be first. */
const EARLY_GLOBALS = 'String;Object;Array;RegExp;E;';

/** Makes the one file that Espruino runs. It is ASCII only. */
export async function buildEspruino({ program, target, folders, withPlaces }: Analysis): Promise<Output> {
  const fitValues = prepareValues(program);
  const mending = prepareSyntax(program);
  mendPatterns(program);
  checkDialect(program);
  fitValues();
  replaceFolderNames(folders, (_, index) => folderMarker(index));
  const warnings = specialise(program, target.board.tightMemory);
  if (!target.board.tightMemory) makeAhead(program);
  const maps = withPlaces ? [] : undefined;
  const wanted = residentFunctions(program, target.board);
  const { code: lowered, linked } = await lower(program, mending, maps);
  const resident = [...wanted, ...(target.board.tightMemory ? [] : linked)];
  const minified = await minify(lowered, resident, maps);
  const { code, stretches } = keepFunctionsInFlash(minified);
  const places = maps && placesIn(code, stretches, minified, maps, program);
  return { code: EARLY_GLOBALS + embedFolders(code, folders), places, warnings };
}

/**
 * The bytes go into a comment inside a function, whose text Espruino leaves in flash. As a string literal they
 * would pass through RAM at boot.
 */
function embedFolders(code: string, folders: Folder[]): string {
  const declarations = folders.map(({ bytes }, index) => {
    const [name, text] = [folderMarker(index), `${BASE64_START}${bytes.toString('base64')}*/0`];
    return code.includes(name)
      ? `var ${name}=(function(){${text}})["\\xffcod"];if(${name}.length!=${text.length})${REFUSE_ALTERED}`
      : '';
  });
  return declarations.join('') + code;
}
