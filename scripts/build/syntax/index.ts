/** Rewrites the statements and operators of the app and its packages, where Espruino would run them wrongly. */
import { traverse, types as t, type Visitor } from '@babel/core';
import type { Program } from '../program';
import { traverseOnly } from '../walks';
import { dropAbsentBranches } from './absent';
import { assignmentMends } from './assignments';
import { callMends } from './calls';
import { classMends } from './classes';
import { coercionMends } from './coercion';
import { declaredIn } from './declared';
import { functionMends, thisMends } from './functions';
import { finishPatterns, iterationMends, nameIterators } from './iteration';
import { inferKind } from './kinds';
import { memberMends } from './members';
import { objectMends } from './objects';
import { spellOutFunctions } from './source-text';
import { statementMends } from './statements';
import { truthMends } from './truth';
import type { Mending } from './types';

/** Comes before the other steps, which judge only what is left, and put stand-ins in the place of names. */
export function prepareSyntax(program: Program): Mending {
  dropAbsentBranches(program, ['BigInt', 'Proxy', 'Reflect', 'Symbol']);
  spellOutFunctions(program);
  const mending = mendingOf(program);
  mending.scan(nameIterators);
  return mending;
}

export function mendingOf(program: Program): Mending {
  const isApp = (node: t.Node) => program.fileOf(node) !== '' && !program.isFrom(node, 'firmware', 'boards');
  const scan = (visit: (node: t.Node) => void) => {
    for (const root of program.ast.program.body)
      if (!program.isFrom(root, 'firmware', 'boards')) t.traverseFast(root, visit);
  };
  const names = new Set<string>();
  const getters = new Set<string>();
  scan((node) => {
    if (t.isMethod(node, { kind: 'get' }) && t.isIdentifier(node.key)) getters.add(node.key.name);
    if (t.isIdentifier(node)) names.add(node.name);
    if (t.isFunction(node) && node.generator) names.add('yield');
    if (t.isForInStatement(node) && isApp(node)) names.add('in');
  });
  const declared = declaredIn(program);
  return {
    program,
    isApp,
    scan,
    getters,
    mentions: (...wanted) => wanted.some((name) => names.has(name)),
    kindOf: (path) => inferKind(path, declared),
  };
}

export function mendModernSyntax(mending: Mending): void {
  const mends = [
    objectMends,
    callMends,
    classMends,
    functionMends,
    thisMends,
    assignmentMends,
    coercionMends,
    truthMends,
    statementMends,
    iterationMends,
  ];
  mend(mending.program.ast, mending, mends);
}

/** What is left to do once Babel has made ES5. */
export function mendLoweredSyntax(ast: t.File, mending: Mending): void {
  mend(ast, mending, [finishPatterns, memberMends]);
}

export function mend(ast: t.File, mending: Mending, mends: ((mending: Mending) => Visitor)[]): void {
  const isOwn = (node: t.Node) => mending.program.isFrom(node, 'firmware', 'boards');
  const skipOwn: Visitor = {
    Statement(path) {
      if (path.parentPath.isProgram() && isOwn(path.node)) path.skip();
    },
  };
  traverseOnly(
    ast,
    (node) => !isOwn(node),
    traverse.visitors.merge([skipOwn, ...mends.map((visitorFor) => visitorFor(mending))]),
  );
}
