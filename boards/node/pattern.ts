/** Runs the firmware's patterns over bytes. A `RegExp` would need a new string for every search. */

interface Step {
  /** For each byte, 1 if it matches. */
  readonly accepts: Uint8Array;
  readonly repeats: boolean;
}

interface Alternative {
  readonly atStart: boolean;
  readonly atEnd: boolean;
  readonly steps: Step[];
}

const ATOM = /(\[[^\]]+\]|\\x..|[^^$])([*+]?)/gs;
const exactPatterns = new Map<string, Alternative[]>();
const caselessPatterns = new Map<string, Alternative[]>();

function compile(alternative: string, anyCase: boolean): Alternative {
  const steps: Step[] = [];
  for (const [, atom, quantifier] of alternative.matchAll(ATOM)) {
    const test = new RegExp(atom, anyCase ? 'si' : 's');
    const accepts = Uint8Array.from({ length: 256 }, (_, byte) => Number(test.test(String.fromCharCode(byte))));
    if (quantifier !== '*') steps.push({ accepts, repeats: false });
    if (quantifier !== '') steps.push({ accepts, repeats: true });
  }
  return { atStart: alternative.startsWith('^'), atEnd: alternative.endsWith('$'), steps };
}

function compileAndKeep(pattern: string, anyCase: boolean): Alternative[] {
  const alternatives = pattern.split('|').map((alternative) => compile(alternative, anyCase));
  (anyCase ? caselessPatterns : exactPatterns).set(pattern, alternatives);
  return alternatives;
}

function matchesAt(bytes: Uint8Array, at: number, to: number, alternative: Alternative, index: number): boolean {
  for (; index < alternative.steps.length; index++) {
    const step = alternative.steps[index];
    if (step.repeats) {
      while (!matchesAt(bytes, at, to, alternative, index + 1)) {
        if (at === to || step.accepts[bytes[at++]] === 0) return false;
      }
      return true;
    }
    if (at === to || step.accepts[bytes[at++]] === 0) return false;
  }
  return !alternative.atEnd || at === to;
}

export function searchBytes(bytes: Uint8Array, from: number, to: number, pattern: string, anyCase: boolean): number {
  const alternatives = (anyCase ? caselessPatterns : exactPatterns).get(pattern) ?? compileAndKeep(pattern, anyCase);
  for (let at = from; at < to; at++) {
    for (let index = 0; index < alternatives.length; index++) {
      const alternative = alternatives[index];
      if ((at === from || !alternative.atStart) && matchesAt(bytes, at, to, alternative, 0)) return at;
    }
  }
  return -1;
}
