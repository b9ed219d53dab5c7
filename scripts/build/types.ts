import type { Target } from './generated';
import type { Program } from './program';
import type { Folder } from './static-files';

/** What every runtime's build starts from. */
export interface Analysis {
  entry: string;
  target: Target;
  /** The shaken app, as JavaScript. */
  program: Program;
  folders: Folder[];
  withPlaces?: boolean;
}

/** These give `file:line:column` in the source. */
export interface Places {
  /** For a line of a Lua module. */
  ofLine?(module: string, line: number): string | undefined;
  /** For a column in some of the bundle's text. */
  ofExcerpt?(excerpt: string, column: number): string | undefined;
}

/** Its strings are bytes. */
export interface Output {
  /** `app.js`, or on NodeMCU `init.lua`. */
  code: string;
  /** The files that `init.lua` loads, by name. */
  modules?: Record<string, string>;
  /** The same code for NodeMCU's LFS. */
  image?: string;
  /** The code would leave too little of the heap, so it must run from LFS. */
  needsLfs?: boolean;
  places?: Places;
  warnings: string[];
}
