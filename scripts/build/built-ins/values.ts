/** What the app as a whole needs for its JSON, promises and errors, whichever built-ins it names. */
import { types as t } from '@babel/core';
import { ownPath } from '../../paths';
import { supplied } from '../library';
import type { Program } from '../program';
import { callSupplied } from './gate';
import { habitsOf } from './habits';

/** The firmware's files through which the app's values pass as JSON or as digits. */
const CARRIERS =
  /[\\/]firmware[\\/](http[\\/](request|response)|streams|storage|cookies|client[\\/](client|reply)|resources)\b/;

/** Looks at the program, and returns the step that changes it. */
export function prepareValues(program: Program): () => void {
  const habits = habitsOf(program);
  const { body } = program.ast.program;
  const standIns = new Map<string, string>();
  const replace = (file: string, name: string, standIn: string) => {
    const isIt = (node: t.Node): node is t.FunctionDeclaration =>
      t.isFunctionDeclaration(node) &&
      node.id!.name.replace(/\d+$/, '') === name &&
      program.fileOf(node) === ownPath(`boards/espruino/${file}`);
    for (const { id } of body.filter(isIt)) standIns.set(id!.name, standIn);
  };
  if (habits.makesOddValues || habits.readsJson) {
    replace('json.ts', 'toJson', habits.makesOddValues ? 'replyJson' : 'echoJson');
    replace('json.ts', 'parseJson', 'readJson');
  }
  if (habits.makesOddValues) replace('bytes.ts', 'toNumber', 'readDigitsExactly');

  return () => {
    for (const statement of standIns.size > 0 ? body : []) {
      if (!CARRIERS.test(program.fileOf(statement)) || !program.isFrom(statement, 'firmware')) continue;
      t.traverseFast(statement, (node) => {
        if (!t.isCallExpression(node) || !t.isIdentifier(node.callee)) return;
        const standIn = standIns.get(node.callee.name);
        if (standIn) node.callee = supplied(standIn);
      });
    }
    for (const { param, body: block } of habits.tellsErrorsApart ? habits.catches : []) {
      if (t.isIdentifier(param))
        block.body.unshift(t.expressionStatement(callSupplied('classifyError', [t.identifier(param.name)])));
    }
    const atBoot = (name: string) => body.unshift(t.expressionStatement(callSupplied(name, [])));
    if (habits.hidesTimers) {
      keepEngineTimers(program);
      atBoot('replaceTimers');
    }
    if (habits.chainsPromises) atBoot('replacePromise');
    if (habits.tellsErrorsApart) atBoot('mendErrors');
  };
}

/** The firmware's timers must stay out of the app's reach when the globals become the app's. */
function keepEngineTimers(program: Program): void {
  for (const statement of program.ast.program.body) {
    if (!program.isFrom(statement, 'firmware', 'boards')) continue;
    t.traverseFast(statement, (node) => {
      if (!t.isCallExpression(node) || !t.isIdentifier(node.callee)) return;
      if (/^(setTimeout|setInterval|clearTimeout)$/.test(node.callee.name))
        node.callee = t.memberExpression(supplied('engineTimers'), t.identifier(node.callee.name));
    });
  }
}
