/** Prints a tree. Babel's `transformFromAstSync` would first copy it, work out its scopes and walk it. */
import { types as t } from '@babel/core';
import { generate, type GeneratorOptions, type GeneratorResult } from '@babel/generator';

/** By this, Babel marks the helpers and variables that must come first in their block. */
const rankOf = (statement: t.Statement) => {
  const { _blockHoist: rank } = statement as { _blockHoist?: number | true };
  return rank === true ? 2 : (rank ?? 1);
};

export function print(ast: t.File, options: GeneratorOptions): GeneratorResult {
  t.traverseFast(ast, (node) => {
    const list = t.isBlock(node) ? node.body : t.isSwitchCase(node) ? node.consequent : undefined;
    list?.sort((a, b) => rankOf(b) - rankOf(a));
  });
  return generate(ast, { sourceFileName: 'unknown', ...options });
}
