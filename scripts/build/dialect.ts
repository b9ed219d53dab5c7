import { types as t } from '@babel/core';
import { UserError } from '../user-error';
import { judgeBuiltIns } from './built-ins';
import type { Program } from './program';
import { regexProblem } from './regex';
import { checkSyntax } from './syntax/checks';

/** Fails the build on what Espruino could not run rightly, and puts in the stand-ins. Shaken-out code is not judged. */
export function checkDialect(program: Program): void {
  const problems = new Set<string>();
  const report = (node: t.Node, problem: string) => problems.add(`${program.placeOf(node)}: ${problem}`.trim());
  const useStandIns = judgeBuiltIns(program, report);
  checkSyntax(program, report);
  t.traverseFast(program.ast, (node) => {
    const problem = t.isRegExpLiteral(node) && regexProblem(node.pattern, node.flags);
    if (problem) report(node, `Espruino cannot run /${node.pattern}/${node.flags}: ${problem}.`);
  });
  if (problems.size > 0) throw new UserError([...problems].join('\n'));
  useStandIns();
}
