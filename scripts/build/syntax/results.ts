/** What the library's functions give, so that a call which has become a stand-in's keeps its kind. */
import type { types as t } from '@babel/core';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ownPath } from '../../paths';
import { isSupplied, supplied } from '../library';
import type { Kind } from './declared';

const SIGNATURE = /^export function (\w+)[^\n]*\): (number|string|boolean|\w+\[\]|\[[^\n]*\]\[\]) \{$/gm;

let results: Map<string, Kind> | undefined;

export function resultOf(callee: t.Node): Kind | undefined {
  return isSupplied(callee) ? (results ??= readResults()).get((callee as t.Identifier).name) : undefined;
}

function readResults(): Map<string, Kind> {
  const folder = ownPath('boards/espruino/library');
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
  const signatures = files.flatMap((name) => [...readFileSync(join(folder, name), 'utf8').matchAll(SIGNATURE)]);
  return new Map(
    signatures.map(([, name, type]) => [supplied(name).name, type.endsWith(']') ? 'array' : (type as Kind)]),
  );
}
