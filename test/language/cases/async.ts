const tick = <T>(value: T) => Promise.resolve(value);

async function dive(levels: number): Promise<number> {
  try {
    return levels === 0 ? await tick(0) : 1 + (await dive(levels - 1));
  } finally {
    levels = 0;
  }
}

export const cases = {
  'async functions call each other more deeply than the stack goes': () => dive(12),
  'each way out of a try runs its finally once': async () => {
    const log: string[] = [];
    const leave = async (way: string) => {
      for (let round = 0; round < 2; round++) {
        try {
          try {
            await tick(0);
            if (way === 'continue') continue;
            if (way === 'break') break;
            if (way === 'return') return 'returned';
            if (way === 'throw' && round === 0) throw new Error('thrown');
          } finally {
            log.push(`${way} inner ${await tick(round)}`);
          }
          log.push('between');
        } catch (error) {
          log.push(await tick((error as Error).message));
        } finally {
          log.push('outer');
        }
      }
      return 'ended';
    };
    for (const way of ['continue', 'break', 'return', 'throw', 'none']) {
      const outcome = await leave(way);
      log.push(outcome);
    }
    return log;
  },
  'a jump within a try or a finally leaves neither': async () => {
    const log: string[] = [];
    const run = async () => {
      try {
        for (let at = 0; at < 3; at++) {
          if (await tick(at === 0)) continue;
          if (at === 2) break;
          log.push('body');
        }
        return 'kept';
      } finally {
        for (let at = 0; at < 3; at++) {
          try {
            if (await tick(at === 0)) continue;
            if (at === 2) break;
            await Promise.reject(new Error('caught within'));
          } catch (error) {
            log.push((error as Error).message);
          }
        }
      }
    };
    return [await run(), log];
  },
  'a finally that leaves drops what was under way': async () => {
    const log: string[] = [];
    for (let round = 0; round < 2; round++) {
      try {
        if (await tick(round === 0)) throw new Error('dropped');
      } finally {
        // eslint-disable-next-line no-unsafe-finally -- that is the case
        if (round === 0) continue;
      }
      log.push('went on');
    }
    return log;
  },
  'an error after a catch is not caught by it': async () => {
    let caught = 0;
    const run = async () => {
      try {
        await Promise.reject(new Error('first'));
      } catch {
        caught++;
      }
      throw new Error('second');
    };
    return [await run().catch((error: Error) => error.message), caught];
  },
};
