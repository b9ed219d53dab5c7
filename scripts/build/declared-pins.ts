import { traverse, types as t, type NodePath } from '@babel/core';
import type { Board } from '../boards';
import { checkPins } from '../config/pins';
import { ownPath } from '../paths';
import { UserError } from '../user-error';
import { propertyName, type Program } from './program';

/** Holds the pins in each `gpio({...})` against the board. Returns warnings. */
export function checkDeclaredPins(program: Program, board: Board): string[] {
  const errors: string[] = [];
  const warnings: string[] = [];
  traverse(program.ast, {
    CallExpression(call) {
      const { callee } = call.node;
      const declaration = t.isIdentifier(callee) ? call.scope.getBinding(callee.name)?.path.node : undefined;
      // The bundler may have added a number to the name.
      const isGpio = t.isFunctionDeclaration(declaration) && /^gpio\d*$/.test(declaration.id!.name);
      const [argument] = call.get('arguments');
      if (!isGpio || program.fileOf(declaration) !== ownPath('firmware/device/gpio.ts') || !argument) return;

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

/** The value of a constant, if the path names one. */
function followName(path: NodePath): NodePath {
  const binding = path.isIdentifier() ? path.scope.getBinding(path.node.name) : undefined;
  return binding?.constant && binding.path.isVariableDeclarator() && binding.path.node.init
    ? (binding.path.get('init') as NodePath)
    : path;
}
