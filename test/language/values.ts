// What the cases on values share.

/** Keeps the build from working a value out. */
export const v = <Value>(value: Value): Value => [value][0];

export const sleep = (ms: number) => new Promise<void>((resolve) => void setTimeout(() => resolve(), ms));

/** The result, or the name of the error. */
export function attempt(run: () => unknown): unknown {
  try {
    return run();
  } catch (error) {
    return (error as Error).name;
  }
}
