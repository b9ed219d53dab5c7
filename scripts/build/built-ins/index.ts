/** Lets through only the built-ins that the tables allow, and puts in the stand-ins that they name. */
import { traverse, types as t } from '@babel/core';
import { BOARD_GLOBAL } from '../espruino-api';
import type { Program } from '../program';
import { callSupplied, Gate, type Member, type Report } from './gate';
import { judgeGlobal } from './globals';
import { Tables } from './lookup';
import { judgeMethod } from './methods';
import { FAMILIES } from './tables';
import { mendTypedMember } from './typed-members';

export const ESPRUINO = new Tables('Espruino', FAMILIES, BOARD_GLOBAL);

/** Reports what is refused. Returns the step that changes the program. */
export function judgeBuiltIns(program: Program, report: Report, tables = ESPRUINO): () => void {
  const gate = new Gate(program, report, tables);
  traverse(program.ast, {
    Identifier(path) {
      if (path.isReferencedIdentifier() && !path.scope.getBinding((path.node as t.Identifier).name))
        judgeGlobal(gate, path);
    },
    'MemberExpression|OptionalMemberExpression': {
      exit(path) {
        judgeMethod(gate, path as Member);
        if (tables === ESPRUINO) mendTypedMember(gate, path as Member);
      },
    },
  });
  return () => {
    for (const rewrite of gate.rewrites) rewrite();
    const bootCalls = [...gate.bootCalls].map((name) => t.expressionStatement(callSupplied(name, [])));
    program.ast.program.body.unshift(...gate.functions.values(), ...bootCalls);
    if (gate.rewrites.length + bootCalls.length > 0) traverse.cache.clear();
  };
}
