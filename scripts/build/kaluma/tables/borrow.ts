import { words, type Members, type StandIn } from '../../built-ins/table';

/** The choices of one of Espruino's tables. `boards/kaluma/library/shared.ts` must export what they name. */
export function borrow({ mended, added }: Members, names: string): Record<string, StandIn> {
  return Object.fromEntries(words(names).map((name) => [name, { ...mended, ...added }[name]]));
}
