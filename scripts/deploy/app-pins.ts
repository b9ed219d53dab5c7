import { traverse } from '@babel/core';
import { resolve } from 'node:path';
import type { PinOptions } from '../../firmware/formats/pins';
import type { Board } from '../boards';
import { bundle } from '../build/bundle';
import { followName, isCallOf, parseProgram } from '../build/program';

/** The pins in the app's `gpio({...})`, as far as they are known before it runs. They need no `pinroute.json`. */
export async function pinsOfApp(app: string | undefined, board: Board): Promise<Record<string, PinOptions>> {
  const pins: Record<string, PinOptions> = {};
  if (app === undefined) return pins;
  const program = parseProgram(await bundle(resolve(app), { board, port: board.port, dnsPort: 0 }));
  traverse(program.ast, {
    CallExpression(call) {
      const [argument] = call.get('arguments');
      if (argument && isCallOf(program, call, 'gpio', 'firmware/device/pins/gpio.ts'))
        Object.assign(pins, followName(argument).evaluate().value);
    },
  });
  return pins;
}
