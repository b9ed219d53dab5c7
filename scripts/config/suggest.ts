import { closest, distance } from 'fastest-levenshtein';

/** The choice that was probably meant, or else all of them. */
export function suggest(given: unknown, choices: readonly string[]): string {
  const text = String(given).toLowerCase();
  const best =
    choices.find((choice) => text.length > 1 && choice.toLowerCase().startsWith(text)) ?? closest(text, choices);
  const isNear =
    best.toLowerCase().startsWith(text) || distance(text, best.toLowerCase()) <= Math.max(1, best.length / 3);
  return isNear ? `Did you mean "${best}"?` : `Choose from ${choices.map((choice) => `"${choice}"`).join(', ')}.`;
}
