/**
 * Joins Lua modules into one program. Each name at a module's top level becomes an item of one global array, `_`.
 * That spares the heap a table for each module, a hash node for each name and an upvalue for each import. It also lets
 * unused functions go, and the program be cut into files of any size.
 */
import type { Module, Piece, Reference, Slot } from './module';
import { findStartOnly } from './start-only';

export interface Linkage {
  /** In the order in which they run. */
  modules: Module[];
  /** What `from` exports under that name, as `module` sees it. */
  findExport(module: Module, from: string, name: string): Slot | undefined;
  /** What takes the place of a global in that module, if anything does. */
  findGlobal(module: Module, name: string): Slot | undefined;
}

export interface Linked {
  /** The statements that are needed, in order. */
  statements: (Pick<Piece, 'place' | 'mostLocals'> & {
    text: string;
    isLibrary: boolean;
    placeOfLine(line: number): string;
  })[];
  /** The globals that they use, which the board must have. */
  globals: { name: string; place: string }[];
}

const LONGEST_INLINED = 64;

export function link({ modules, findExport, findGlobal }: Linkage): Linked {
  const owners = new Map<Slot | Piece, Module>();
  for (const module of modules) {
    for (const owned of [...module.pieces, ...module.slots.values(), ...module.exports.values()])
      owners.set(owned, module);
  }
  const resolve = (module: Module, target: Reference['target']): Slot | undefined => {
    const slot =
      typeof target === 'string'
        ? findGlobal(module, target.split('.')[0])
        : 'from' in target
          ? findExport(module, target.from, target.name)
          : target;
    return slot?.alias ? resolve(owners.get(slot) ?? module, slot.alias) : slot;
  };
  const literalOf = ({ literal, writes }: Slot) =>
    writes === 1 && literal && literal.length <= LONGEST_INLINED ? literal : undefined;

  const needed = new Set(modules.flatMap(({ pieces }) => pieces.filter(({ isRoot }) => isRoot)));
  const names = new Map<Slot, string>();
  const globals: Linked['globals'] = [];
  // A set's loop also comes to what is added meanwhile.
  for (const piece of needed) {
    for (const { target, place, callStart } of piece.references) {
      if (callStart !== undefined) continue;
      const slot = resolve(owners.get(piece)!, target);
      if (!slot) globals.push({ name: typeof target === 'string' ? target : (target as { name: string }).name, place });
      if (!slot || literalOf(slot) !== undefined || names.has(slot)) continue;
      names.set(slot, `_[${names.size + 1}]`);
      for (const definition of slot.definitions) needed.add(definition);
    }
  }

  const print = (module: Module, piece: Piece) => {
    const renamings = piece.references.flatMap(({ target, isPrefix, callStart, ...span }) => {
      const slot = resolve(module, target);
      const literal = slot && literalOf(slot);
      if (!slot) return [];
      if (callStart !== undefined && !names.has(slot)) return { start: span.start, end: callStart, text: '' };
      return {
        ...span,
        text: literal === undefined ? names.get(slot)! : isPrefix || literal[0] === '-' ? `(${literal})` : literal,
      };
    });
    let text = '';
    let from = piece.start;
    for (const edit of [...piece.edits, ...renamings].sort((a, b) => a.start - b.start)) {
      text += module.source.text.slice(from, edit.start) + edit.text;
      from = edit.end;
    }
    return (text + module.source.text.slice(from, piece.end)).replace(/^ +| +$/gm, '');
  };

  const statements = modules.flatMap((module) =>
    module.pieces
      .filter((piece) => needed.has(piece))
      .map((piece) => ({
        place: piece.place,
        mostLocals: piece.mostLocals,
        text: print(module, piece),
        isLibrary: module.source.isLibrary,
        placeOfLine(line: number) {
          const lines = module.source.text.split('\n');
          const at = module.source.text.slice(0, piece.start).split('\n').length + line;
          return module.source.placeOf(at, lines[at - 1].search(/\S|$/));
        },
      })),
  );
  const own = (text: string) => ({
    text,
    isLibrary: true,
    place: '',
    mostLocals: { count: 0, place: '' },
    placeOfLine: () => '',
  });
  const startOnly = findStartOnly([...needed], (piece, target) => resolve(owners.get(piece)!, target));
  // Made at its full size, it never grows to the next power of two.
  const first = own(`_={${'nil,'.repeat(names.size)}}`);
  const last = own(startOnly.map((slot) => `${names.get(slot)}=nil`).join(' '));
  return { statements: [first, ...statements, last], globals };
}
