/** @noSelfInFile */
// The globals of language.lua, for the build alone. Their types tell typescript-to-lua how to call them.

declare function setTimeout(run: () => void, ms?: number): number;
declare function setInterval(run: () => void, ms?: number): number;
declare function clearTimeout(timer: number | undefined): void;
declare function clearInterval(timer: number | undefined): void;
declare function atob(text: string): string;
declare function btoa(text: string): string;
declare function print(...values: unknown[]): void;

declare const console: Record<'log' | 'info' | 'warn' | 'error', (this: void, ...values: unknown[]) => void>;
