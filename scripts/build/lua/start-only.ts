/** Finds the functions that can run only while the program starts, so that their code need not stay in the heap. */
import type { Piece, Reference, Slot } from './module';

export function findStartOnly(
  pieces: Piece[],
  resolve: (piece: Piece, target: Reference['target']) => Slot | undefined,
): Slot[] {
  const startOnly = new Map(pieces.flatMap((piece) => (piece.declares?.writes === 1 ? [[piece.declares, piece]] : [])));
  const keep = (piece: Piece, { target }: Reference) => {
    const slot = resolve(piece, target);
    const declaration = slot && startOnly.get(slot);
    if (!declaration) return;
    startOnly.delete(slot);
    for (const reference of declaration.references) keep(declaration, reference);
  };
  for (const piece of pieces) {
    // A declaration's first reference is its own name, and its body lies one function deep.
    const [uses, ownDepth] = piece.declares?.writes === 1 ? [piece.references.slice(1), 1] : [piece.references, 0];
    // A function that is handed on, or that a closure calls, may run at any time.
    for (const use of uses) if (!use.isCalled || use.depth > ownDepth) keep(piece, use);
  }
  return [...startOnly.keys()];
}
