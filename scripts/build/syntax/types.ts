import type { NodePath, types as t } from '@babel/core';
import type { Program } from '../program';
import type { Kind } from './declared';

/** What each mend is given. */
export interface Mending {
  program: Program;
  /** Whether the node was written in the app or one of its packages. */
  isApp: (node: t.Node) => boolean;
  /** Whether they have such a name anywhere. A generator counts as `yield`, and a `for-in` as `in`. */
  mentions: (...names: string[]) => boolean;
  /** The names of their getters. */
  getters: Set<string>;
  /** Visits each of their nodes, quickly. */
  scan: (visit: (node: t.Node) => void) => void;
  kindOf: (path: NodePath) => Kind;
}
