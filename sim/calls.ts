// How an engine and the hardware call each other.

/** Functions by name. Their arguments are JSON values and callbacks. */
export type Api = Record<string, (...args: never[]) => unknown>;

/** Runs `run` after `ms` of the board's time. For the hardware, while the program is calling it. */
export type Later = (ms: number, run: () => void) => void;
