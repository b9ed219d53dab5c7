declare function changeInterval(id: number, ms: number): void;

/** Espruino's own, which stay here even if the globals are replaced. */
export const engineTimers = { setTimeout, setInterval, clearTimeout, changeInterval };
