import type { Places } from '../build/types';

/** Takes a board's log a line at a time, and gives the place in the source that a line points to, if it does. */
export function traceReader(places: Places | undefined): (line: string) => string | undefined {
  let previous = '';
  return (line) => {
    const excerpt = previous;
    previous = line;
    const [, module, number] = /(pr[\da-f]{8}_\d+)(?:\.lua)?:(\d+):/.exec(line) ?? [];
    if (module) return places?.ofLine?.(`${module}.lua`, Number(number));
    // Espruino's own line and column count from a function's start, so its excerpt is looked for instead.
    if (!/^ *\^$/.test(line)) return undefined;
    const cut = excerpt.startsWith('...') ? 3 : 0;
    return places?.ofExcerpt?.(excerpt.slice(cut).replace(/\.\.\.$/, ''), line.length - 1 - cut);
  };
}
