import { types as t, type NodePath } from '@babel/core';
import type { PinOptions } from '../../firmware/formats/pins';
import type { Board } from '../boards';
import { checkPins } from '../config/pins';
import { ownPath } from '../paths';
import { UserError } from '../user-error';
import { followName, isCallOf, isNamed, propertyName, type Program } from './program';
import { has, traverseOnly, traverseWith } from './walks';

const GPIO = 'firmware/device/pins/gpio.ts';
const isGpio = (node: t.Node) => isNamed(node, 'gpio');

/** All the pins that the program may have, or nothing unless each `gpio()` has the file's or a literal of its own. */
export function findPins(program: Program, configured: PinOptions[]): PinOptions[] | undefined {
  const found = [...configured];
  let isKnown = true;
  traverseOnly(program.ast, (root) => has(root, isGpio), {
    FunctionDeclaration(path) {
      const { name } = path.node.id!;
      if (!isGpio(path.node.id!) || program.fileOf(path.node) !== ownPath(GPIO)) return;
      for (const { key, parentPath: call } of path.parentPath.scope.getBinding(name)!.referencePaths) {
        const pins = key === 'callee' && call?.isCallExpression() ? literalPins(call.get('arguments')[0]) : undefined;
        found.push(...(pins ?? []));
        isKnown &&= pins !== undefined;
      }
    },
  });
  return isKnown ? found : undefined;
}

/** A record that has a name could be changed before the call. */
function literalPins(argument: NodePath | undefined): PinOptions[] | undefined {
  if (!argument) return [];
  const { confident, value } = argument.evaluate();
  if (confident && value === undefined) return [];
  const isLiteral = (node: t.Node, depth: number): boolean =>
    t.isObjectExpression(node) &&
    node.properties.every((each) => t.isObjectProperty(each) && (depth === 0 || isLiteral(each.value, depth - 1)));
  return confident && isLiteral(argument.node, 1) ? Object.values(value as Record<string, PinOptions>) : undefined;
}

/** Holds the pins in each `gpio({...})` against the board. Returns warnings. */
export function checkDeclaredPins(program: Program, board: Board): string[] {
  const errors: string[] = [];
  const warnings: string[] = [];
  traverseWith(program.ast, isGpio, {
    CallExpression(call) {
      const [argument] = call.get('arguments');
      if (!argument || !isCallOf(program, call, 'gpio', GPIO)) return;

      const declared = followName(argument);
      const { confident, value } = declared.evaluate();
      if (!confident)
        warnings.push(
          `${program.placeOf(argument.node)}: These pins are worked out at run time, so the build cannot check them.`,
        );
      for (const { path, message, isWarning } of checkPins((confident && value) || {}, board)) {
        const entries = t.isObjectExpression(declared.node) ? declared.node.properties : [];
        const entry = entries.find((node) => propertyName(node)?.name === path[0]);
        (isWarning ? warnings : errors).push(`${program.placeOf(entry ?? declared.node)}: ${message}`);
      }
    },
  });
  if (errors.length > 0) throw new UserError(errors.join('\n'));
  return warnings;
}
