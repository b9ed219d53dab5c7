/** The form of the files in `tables/`. A standard name that none of them has is refused. */
import type { NodePath, types as t } from '@babel/core';
import type { Program } from '../program';

export interface Family {
  globals?: Members;
  /** By the global that has them, as `Math`. */
  statics?: Record<string, Members>;
  /** By the standard class whose instances have them. */
  methods?: Record<string, Methods>;
}

export interface Members {
  /** The names for which Espruino's own has been shown right. */
  native?: string;
  /** Espruino has these, but with faults. The firmware avoids those, and keeps Espruino's own. */
  mended?: Record<string, StandIn>;
  /** Espruino lacks these. */
  added?: Record<string, StandIn>;
  /** What to do in place of those that are refused. A key may hold several names. */
  advice?: Record<string, string>;
}

export interface Methods extends Members {
  /** Source that tells at run time whether `self` is an instance. */
  test: string;
  /** An app that has no name like this cannot come by an instance. */
  sources?: RegExp;
  /**
   * Set if the engine keeps these methods off the class's prototype. It names what of the library makes a stand-in
   * take other receivers too, or is empty.
   */
  lend?: string;
}

/** What the library exports for it, or a way to choose for each use. A method's stand-in takes the receiver first. */
export type StandIn = string | ((use: Use) => Choice);

/**
 * A name of the library; an expression that gives the stand-in; one to put in place of its
 * whole call; a method's stand-in that takes the arguments in one array; a refusal with its advice; or nothing, where Espruino's own is right for this use.
 */
export type Choice =
  string | t.Expression | { whole: t.Expression } | { listed: string } | { refusal: string } | undefined;

export interface Use {
  program: Program;
  /** The identifier or the member expression. */
  path: NodePath;
  /** `class` is after `instanceof` or `extends`, or before `.prototype`. */
  role: 'call' | 'new' | 'class' | 'value';
  /** Without the receiver. Absent unless it is a call or a `new`, and has no spread. */
  args?: NodePath[];
  /** Has this function of the library called once, before the app runs. */
  atBoot(name: string): void;
  /** Whether the app's own code has such a name or text. */
  mentions(pattern: RegExp): boolean;
}

export const words = (list = '') => list.split(/\s+/).filter(Boolean);

/** An app is said to mention these if it has a number beyond 32 bits, or a way to leave holes in an array. */
export const LARGE_NUMBER = '<large number>';
export const HOLES = '<holes>';
