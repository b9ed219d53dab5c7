/** How the rest of the build reaches regular expressions. */
import { traverse, types as t } from '@babel/core';
import type { Board } from '../../boards';
import { ownPath } from '../../paths';
import { appMentions, propertyName, type Program } from '../program';
import { planPatterns } from './espruino';
import type { Plan } from './plan';

/** A call of this name tells under which names the bundler has left the functions. */
const MARKER = '__pinroutePatterns';

const RUNTIMES: Partial<Record<Board['runtime'], { file: string; plan: (program: Program) => Plan }>> = {
  espruino: { file: 'boards/espruino/library/regex/index.ts', plan: planPatterns },
};

function planFor(program: Program, { runtime }: Board): Plan | undefined {
  let hasAny = appMentions(program, /^(RegExp|match|matchAll|search)$/);
  t.traverseFast(program.ast, (node) => {
    hasAny ||= t.isRegExpLiteral(node) && !program.isFrom(node, 'firmware', 'boards');
  });
  return hasAny ? RUNTIMES[runtime]?.plan(program) : undefined;
}

/** What the bundle must start with for this app, which is nothing for most. */
export function patternImports(program: Program, board: Board): string {
  const names = [...(planFor(program, board)?.shims ?? [])].join();
  if (!names) return '';
  return `import { ${names} } from ${JSON.stringify(ownPath(RUNTIMES[board.runtime]!.file))}; ${MARKER}({ ${names} });`;
}

export function mendPatterns(program: Program, board: Board): void {
  const { body } = program.ast.program;
  const calls = body.map((node) => (t.isExpressionStatement(node) ? node.expression : undefined));
  const at = calls.findIndex((call) => t.isCallExpression(call) && t.isIdentifier(call.callee, { name: MARKER }));
  const table = (calls[at] as t.CallExpression | undefined)?.arguments[0] as t.ObjectExpression | undefined;
  const entries = table?.properties as t.ObjectProperty[];
  planFor(program, board)?.apply(
    (name) => entries.find((entry) => propertyName(entry)?.name === name)!.value as t.Identifier,
  );
  if (table) body.splice(at, 1);
  // Later steps must find the new uses of those functions.
  if (table) traverse.cache.clear();
}
