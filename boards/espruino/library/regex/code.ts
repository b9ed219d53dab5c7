/**
 * A compiled pattern is a string, which takes far fewer variables than an array. An instruction is a letter and a
 * number of two printable digits. Distances count from the end of the instruction.
 */

/** In the order of the matcher's `STEPS`. */
export const enum Op {
  /** That many bytes follow, and must be next in the text. */
  Text = 'A',
  /** That many members of a set follow, and then three numbers: whether it is negated, the least and the most. */
  Run = 'B',
  /** Goes on, and failing that, jumps. */
  Try = 'C',
  /** Jumps, and failing that, goes on. */
  Skip = 'D',
  Jump = 'E',
  Back = 'F',
  /** Notes the position in a slot. */
  Save = 'G',
  Clear = 'H',
  /** Fails if the position is still the slot's, which ends a loop that matches nothing. */
  Moved = 'I',
  Edge = 'J',
  /** A number of `Look` flags follows, and then the code. */
  Look = 'K',
  /** The text of the group that starts at this slot. */
  Same = 'L',
  Done = 'M',
}

export const enum Edge {
  Start,
  End,
  LineStart,
  LineEnd,
  Word,
  NoWord,
}

export const enum Look {
  Negative = 1,
  Behind = 2,
}

export const enum Digits {
  Zero = 35,
  Base = 90,
  /** The largest number, which as a count means that there is no limit. */
  Endless = Base * Base - 1,
}

/** Group n starts at slot 3n and ends at the next. Loop n has the one after that. */
export const SLOTS_EACH = 3;

export const WORD = 'abcdefghijklmnopqrstuvwxyz0123456789_ABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** The engine's own would also change bytes of UTF-8. */
export function foldCase(text: string): string {
  return /[\x80-\xff]/.test(text) ? text.replace(/[A-Z]/g, (letter) => letter.toLowerCase()) : text.toLowerCase();
}
