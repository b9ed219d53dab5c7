/** A built-in's method as a value, which is mostly then given a receiver by `call` or `apply`. */
import type ts from 'typescript';
import tstl from 'typescript-to-lua';
import { CHANGING } from '../syntax/frozen';
import { call } from './arguments';
import { TAKES_CALLBACK } from './supplied';

export function borrowed({ name }: ts.PropertyAccessExpression, owner: string, shim: string): tstl.Expression {
  if (shim === '__Object_toString') return call('__method', [tstl.createIdentifier('__classText', name)]);
  const plain = tstl.createIdentifier(shim, name);
  if (owner !== 'Array' && owner !== 'String') return plain;
  const method = TAKES_CALLBACK.includes(name.text) ? call('__untypedCallbacks', [plain]) : plain;
  const isChanging = tstl.createBooleanLiteral(CHANGING.test(shim));
  return call('__method', [owner === 'Array' ? call('__onList', [method, isChanging]) : call('__onText', [method])]);
}
