/** Lua cannot lock a table's fields. So in an app that freezes anything, and only there, each write asks first. */
import type ts from 'typescript';
import { call, type Context, type Value } from './lua';
import { isFirmware } from './types';

const freezers = new WeakMap<ts.Program, boolean>();

function freezes({ program }: Context): boolean {
  const hasFreeze = (file: ts.SourceFile) =>
    !file.isDeclarationFile && !isFirmware(file) && /\bObject\s*\.freeze\b/.test(file.text);
  if (!freezers.has(program)) freezers.set(program, program.getSourceFiles().some(hasFreeze));
  return freezers.get(program)!;
}

export const writable = (context: Context, owner: Value) => (freezes(context) ? call('__writable', [owner]) : owner);

/** The built-ins that change their first value. */
export const CHANGING = /^__(Array_(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin)|Object_assign)$/;
