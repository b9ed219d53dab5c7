import { traverse, types as t } from '@babel/core';
import { UserError } from '../user-error';
import { SHIMS_MARKER } from './byte-strings';
import { BOARD_GLOBAL, GLOBALS, MISSING_METHODS, STATIC_MEMBERS } from './espruino-api';
import { isSupplied } from './library';
import type { Program } from './program';
import { regexProblem } from './regex';
import { checkSyntax } from './syntax/checks';

const ADVICE: Record<string, string | undefined> = {
  Map: 'Use a plain object.',
  Set: 'Use an array or a plain object.',
  Buffer: 'Strings are bytes there.',
  TextEncoder: 'Strings are UTF-8 already.',
  TextDecoder: 'Strings stay UTF-8.',
  eval: 'It could not see the minified names.',
};

/** Fails the build on what would not run on Espruino, or would run differently. Shaken-out code is not judged. */
export function checkDialect(program: Program): void {
  const problems = new Set<string>();
  const report = (node: t.Node, problem: string) => problems.add(`${program.placeOf(node)}: ${problem}`.trim());
  const checkRegex = (node: t.Node, pattern: string, flags: string) => {
    const problem = regexProblem(pattern, flags);
    if (problem) report(node, `Espruino cannot run /${pattern}/${flags}: ${problem}.`);
  };

  // A file that asks `typeof X` is trusted to do without X, and a method that the app defines is its own.
  const probed = new Set<string>();
  const defined = new Set<string>();
  t.traverseFast(program.ast, (node) => {
    if (t.isUnaryExpression(node, { operator: 'typeof' }) && t.isIdentifier(node.argument)) {
      probed.add(program.fileOf(node) + node.argument.name);
    }
    if ((t.isProperty(node) || t.isMethod(node)) && t.isIdentifier(node.key)) defined.add(node.key.name);
    if (t.isAssignmentExpression(node) && t.isMemberExpression(node.left) && t.isIdentifier(node.left.property)) {
      defined.add(node.left.property.name);
    }
  });

  traverse(program.ast, {
    Identifier(path) {
      const { node } = path;
      if (!path.isReferencedIdentifier() || path.scope.getBinding(node.name)) return;
      if (isSupplied(node) || GLOBALS.includes(node.name) || BOARD_GLOBAL.test(node.name) || node.name === SHIMS_MARKER)
        return;
      if (!probed.has(program.fileOf(node) + node.name))
        report(node, `Espruino has no ${node.name}. ${ADVICE[node.name] ?? ''}`);
    },
    'MemberExpression|OptionalMemberExpression'(path) {
      const { object, property, computed } = path.node as t.MemberExpression;
      if (computed || !t.isIdentifier(property) || program.fileOf(property) === '') return;
      if (t.isIdentifier(object) && !path.scope.getBinding(object.name)) {
        const members = STATIC_MEMBERS[object.name];
        if (members?.includes(property.name) === false)
          report(object, `Espruino has no ${object.name}.${property.name}.`);
      } else if (path.key === 'callee' && MISSING_METHODS.includes(property.name) && !defined.has(property.name)) {
        report(property, `Espruino has no .${property.name}().`);
      }
    },
    RegExpLiteral: ({ node }) => void checkRegex(node, node.pattern, node.flags),
    'NewExpression|CallExpression'({ node }) {
      const { callee, arguments: args } = node as t.CallExpression;
      if (t.isIdentifier(callee, { name: 'RegExp' }) && t.isStringLiteral(args[0])) {
        checkRegex(node, args[0].value, t.isStringLiteral(args[1]) ? args[1].value : '');
      }
    },
  });
  checkSyntax(program, report);
  if (problems.size > 0) throw new UserError([...problems].join('\n'));
}
