import { traverse, types as t } from '@babel/core';
import type { Board } from '../boards';
import { checkPins } from '../config/pins';
import { UserError } from '../user-error';
import { followName, isCallOf, propertyName, type Program } from './program';

/** Holds the pins in each `gpio({...})` against the board. Returns warnings. */
export function checkDeclaredPins(program: Program, board: Board): string[] {
  const errors: string[] = [];
  const warnings: string[] = [];
  traverse(program.ast, {
    CallExpression(call) {
      const [argument] = call.get('arguments');
      if (!argument || !isCallOf(program, call, 'gpio', 'firmware/device/pins/gpio.ts')) return;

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
