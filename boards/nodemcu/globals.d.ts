/** @noSelfInFile */
// The globals that TypeScript's own library lacks, for the build alone. They are in built-ins/.

declare function setTimeout<Values extends unknown[]>(
  run: (...values: Values) => void,
  ms?: number,
  ...values: Values
): number;
declare function setInterval<Values extends unknown[]>(
  run: (...values: Values) => void,
  ms?: number,
  ...values: Values
): number;
declare function clearTimeout(timer: number | undefined): void;
declare function clearInterval(timer: number | undefined): void;
declare function queueMicrotask(run: () => void): void;
declare function structuredClone<Value>(value: Value): Value;
declare function atob(text: string): string;
declare function btoa(text: string): string;
declare function print(...values: unknown[]): void;

interface Console {
  log(...values: unknown[]): void;
  info(...values: unknown[]): void;
  warn(...values: unknown[]): void;
  error(...values: unknown[]): void;
  debug(...values: unknown[]): void;
}
declare const console: Console;

declare class TextEncoder {
  encode(text?: string): Uint8Array;
}
declare class TextDecoder {
  decode(bytes: ArrayBuffer | ArrayBufferView): string;
}
