export const OUT_OF_MEMORY =
  /^(Uncaught|PANIC|abort\(\)).*(not enough|out of) memory|^New interpreter error:.*\bMEMORY/;

/** What each engine prints when a program comes to an end that it did not mean. */
const SIGNS: [RegExp, string][] = [
  [OUT_OF_MEMORY, 'ran out of memory'],
  [/^(Uncaught|PANIC)/, 'threw'],
  [/^(Execution Interrupted|Guru Meditation|abort\(\) was called|the app has ended|the watchdog restarts)/, 'stopped'],
];

/** Why the program did not start, going by what the board has logged meanwhile. */
export function startFailure(log: string[]): string | undefined {
  for (const [sign, what] of SIGNS) {
    const line = log.find((each) => sign.test(each));
    if (line) return `The app ${what} while it was starting: ${line}`;
  }
  return undefined;
}
