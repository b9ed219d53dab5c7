/** A `require` of one of Node's modules is refused late, since it may stand in a branch that only Node takes. */
import { types as t } from '@babel/core';
import { UserError } from '../user-error';
import type { Program } from './program';

/** The bundler puts this before the module's name. */
export const NODE_ONLY = 'only-on-node:';

export const noNodeFor = (name: string): string => `"${name}" is a module of Node, and a board has no Node.`;

export function refuseNodeModules(program: Program): void {
  const problems: string[] = [];
  t.traverseFast(program.ast, (node) => {
    if (t.isStringLiteral(node) && node.value.startsWith(NODE_ONLY))
      problems.push(`${program.placeOf(node)}: ${noNodeFor(node.value.slice(NODE_ONLY.length))}`);
  });
  if (problems.length > 0) throw new UserError(problems.join('\n'));
}
