import { readdirSync, readFileSync } from 'node:fs';
import type { Limits } from '../firmware';
import type { BoardModel } from '../sim/engine';
import { ownPath } from './paths';
import { UserError } from './user-error';

/** The contents of `boards/NAME.json`. */
export interface Board extends BoardModel {
  name: string;
  port: number;
  /** The fewest variables that Espruino can be counted on to have there. */
  variables: number;
  /** Saves variables, and costs time: see `build/lazy.ts`. */
  lazyFunctions?: boolean;
  limits: Limits;
  pins: BoardModel['pins'] & { led: number; ledInverted?: boolean };
}

export const DEFAULT_BOARD = 'esp32';

export const boardNames = readdirSync(ownPath('boards'))
  .filter((file) => file.endsWith('.json'))
  .map((file) => file.replace(/\.json$/, ''))
  .sort();

export function loadBoard(name: string): Board {
  if (!boardNames.includes(name))
    throw new UserError(`There is no board "${name}". Choose from ${boardNames.join(', ')}.`);
  return { name, ...(JSON.parse(readFileSync(ownPath(`boards/${name}.json`), 'utf8')) as Omit<Board, 'name'>) };
}
