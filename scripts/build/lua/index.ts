import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { ownPath } from '../../paths';
import { UserError } from '../../user-error';
import type { Analysis, Output } from '../types';
import { constantsFor } from '../generated';
import { HEAP_PER_SOURCE_BYTE } from '../memory';
import { readHeadersOf } from '../specialise';
import { builtInFolders } from './built-ins/supplied';
import { checkProgram, checkSizes } from './checks';
import { folderGlobal, generatedModule, NAME_MARKER } from './generated';
import { makeImage } from './image';
import { link, type Linked } from './link';
import { readModule, type Module } from './module';
import { luaSource, START_FILE, transpile } from './transpile';

const HELPERS = 'lualib_bundle';
const OPERATORS = 'boards/nodemcu/operators';
const PLATFORM = 'platform';
const SUPPLIED = ['firmware/platform.ts', 'firmware/constants.ts', 'firmware/ui/packed.ts'].map(ownPath);
/** Small, since a module is compiled while all those before it are in the heap. */
const USUAL_MODULE_BYTES = 3000;

/**
 * Starts each module but the first, on its first line. Lua 5.3 reads an upvalue's item in one instruction, and a
 * global's in two. What compiling has left behind is collected at once, or the code would be strewn all over the heap.
 */
const PROLOGUES = { '5.1': '', '5.3': 'local _=_ collectgarbage() ' };

/** In the ESP32's `start.lua`, for the modules whose line numbers a large program cannot afford. */
const WITHOUT_LINES_MARKER = '@withoutLines@';

/** Beside the code. An ESP32's radio takes its buffers from the same heap. */
const LEAST_WORKING_HEAP = { esp8266: 16_000, esp32: 58_000 };

/** Makes `init.lua`, and the modules and data that it loads. */
export function buildLua({ entry, target, program, folders, withPlaces }: Analysis): Output {
  const lua = target.board.lua!;
  const { pattern, warnings } = readHeadersOf(program);
  const generated = generatedModule(target, pattern, program.sources.includes(ownPath('firmware/ui/page.ts')), folders);
  const replacements = new Map(folders.map(({ place }, index) => [place, folderGlobal(index)]));
  const linked = linkApp(entry, target, replacements, generated.text);
  warnings.push(...checkProgram(linked, target.board));

  const groups = inGroups(linked.statements);
  const texts = groups.map(
    (group, index) => (index > 0 ? PROLOGUES[lua.version] : '') + group.map(({ text }) => `${text}\n`).join(''),
  );
  // With a name of its own, a new program lies beside the old one until init.lua switches over.
  const name = `pr${createHash('sha256').update(texts.join()).update(generated.data).digest('hex').slice(0, 8)}_`;
  const moduleName = (index: number) => `${name}${index + 1}.lua`;
  const codeHeap = texts.join('').length * HEAP_PER_SOURCE_BYTE;
  const withoutLines = codeHeap > target.board.heapBytes! / 2 ? numbersOfFirmware(groups) : [];
  const fillIn = (text: string) =>
    text.replaceAll(NAME_MARKER, name).replace(WITHOUT_LINES_MARKER, ` ${withoutLines.join(' ')} `);
  const modules = Object.fromEntries(
    texts.map((text, index) => [moduleName(index), Buffer.from(fillIn(text)).toString('latin1')]),
  );
  const ofLine = (module: string, line: number) =>
    placeOfLine(
      groups.find((_, index) => moduleName(index) === module),
      line,
    );
  const image = makeImage(modules, lua.version, ofLine);
  if (image === undefined) checkSizes(linked, target.board);
  return {
    code: `local NAME, COUNT = "${name}", ${texts.length}\n${readFileSync(ownPath('boards/nodemcu/init.lua'), 'latin1')}`,
    modules: generated.data === '' ? modules : { ...modules, [`${name}data`]: generated.data },
    image,
    places: withPlaces ? { ofLine } : undefined,
    needsLfs: codeHeap + LEAST_WORKING_HEAP[lua.chip] > target.board.heapBytes!,
    warnings,
  };
}

function linkApp(
  entry: string,
  target: Analysis['target'],
  replacements: Map<string, string>,
  generated: string,
): Linked {
  const { version, chip } = target.board.lua!;
  const { sources, resolveImport } = transpile(entry, version, replacements, constantsFor(target));
  const luaIn = (folder: string) =>
    readdirSync(ownPath(folder))
      .filter((file) => file.endsWith('.lua') && file !== 'init.lua')
      .sort((a, b) => Number(b === START_FILE) - Number(a === START_FILE))
      .map((file) => readModule(luaSource(ownPath(`${folder}/${file}`))));
  const supplied = readModule(luaSource('generated', generated));
  const language = readModule(luaSource(ownPath('boards/nodemcu/language.lua')));
  const adapter = [
    ...luaIn(`boards/nodemcu/${chip}`),
    supplied,
    ...luaIn('boards/nodemcu').filter(({ source }) => source.text !== language.source.text),
    language,
  ];
  const helpers = readModule(
    luaSource(createRequire(import.meta.url).resolve('typescript-to-lua/dist/lualib/universal/lualib_bundle.lua')),
  );
  // They come after the helpers, which they use as they start.
  const builtIns = [...builtInFolders(chip), OPERATORS, `${OPERATORS}/${chip}`].flatMap(luaIn);
  // Of two functions with one name, the stock firmware takes the adapter's, which is smaller.
  const ownLua = entry === ownPath('firmware/main.ts') ? [...adapter, ...builtIns] : [...builtIns, ...adapter];
  const ownExport = (name: string) => ownLua.find(({ exports }) => exports.has(name))?.exports.get(name);
  for (const [name, slot] of helpers.slots) slot.alias ??= ownExport(name);

  // Each module comes after those that it imports.
  const byFile = new Map<string, Module>();
  const files = new Map<Module, string>();
  const ordered: Module[] = [];
  const load = (file: string) => {
    const module = readModule(sources.get(file)!);
    byFile.set(file, module);
    files.set(module, file);
    for (const specifier of module.requires.filter((name) => name !== HELPERS)) {
      const imported = resolveImport(specifier, file) ?? '';
      if (!sources.has(imported))
        throw new UserError(
          `${module.source.placeOf(1, 0)}: "${specifier}" has no TypeScript source, which Lua needs.`,
        );
      if (!SUPPLIED.includes(imported) && !byFile.has(imported)) load(imported);
    }
    ordered.push(module);
  };
  if (!sources.has(entry)) throw new UserError('For NodeMCU, the app must be a TypeScript file.');
  load(entry);

  return link({
    modules: [...adapter, helpers, ...builtIns, ...ordered],
    findExport(module, from, name) {
      if (from === HELPERS) return helpers.exports.get(name);
      const imported =
        from === PLATFORM && ownLua.includes(module) ? undefined : byFile.get(resolveImport(from, files.get(module)!)!);
      return imported ? imported.exports.get(name) : ownExport(name);
    },
    findGlobal: (module, name) =>
      ownLua.includes(module)
        ? undefined
        : (language.exports.get(name) ?? (name.startsWith('__') || name === 'Date' ? ownExport(name) : undefined)),
  });
}

/** Of the modules that hold nothing of the app's own. */
function numbersOfFirmware(groups: Linked['statements'][]): number[] {
  return groups.flatMap((group, index) => (group.every(({ isLibrary }) => isLibrary) ? index + 1 : []));
}

function placeOfLine(module: Linked['statements'] | undefined, line: number): string | undefined {
  for (const statement of module ?? []) {
    const count = statement.text.split('\n').length;
    if (line <= count) return statement.placeOfLine(line - 1);
    line -= count;
  }
  return undefined;
}

function inGroups(statements: Linked['statements']): Linked['statements'][] {
  const groups: Linked['statements'][] = [];
  let size = Infinity;
  for (const statement of statements) {
    if (size + statement.text.length > USUAL_MODULE_BYTES) {
      groups.push([]);
      size = 0;
    }
    groups.at(-1)!.push(statement);
    size += statement.text.length + 1;
  }
  return groups;
}
