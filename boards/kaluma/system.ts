import { toText } from './bytes';

declare const process: { memoryUsage(): { heapUsed: number; heapTotal: number } };
declare function millis(): number;
/** These two give `undefined` for nothing. */
declare function atob(text: string): Uint8Array | undefined;
declare function btoa(text: string): string | undefined;

/** Kaluma swallows what a driver's callback throws, and ends an interval that throws. */
export function guarded(run: () => void): void {
  try {
    run();
  } catch (error) {
    log(`Uncaught ${error as string}`);
  }
}

export function fromBase64(text: string): string {
  return toText(atob(text) ?? new Uint8Array(0));
}

/** Kaluma's own breaks its lines. */
export function toBase64(text: string): string {
  return (btoa(text) ?? '').replace(/\n/g, '');
}

export function milliseconds(): number {
  return millis();
}

export function uptimeSeconds(): number {
  return Math.floor(millis() / 1000);
}

export function memoryUse(): { used: number; total: number } {
  const { heapUsed, heapTotal } = process.memoryUsage();
  return { used: heapUsed, total: heapTotal };
}

export function log(line: string): void {
  // The firmware takes its port for open at once. Here `sockets.ts` tells when it is.
  if (!line.startsWith('pinroute: listening')) printLine(line);
}

/** The console takes characters, and writes them as UTF-8. */
export function printLine(line: string): void {
  try {
    line = decodeURIComponent(escape(line));
  } catch {
    // It is not text, and goes out as it is.
  }
  console.log(line);
}
