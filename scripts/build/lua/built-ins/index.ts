/** A plug-in of typescript-to-lua that leads an app's built-ins to `boards/nodemcu/built-ins`, and refuses the others. */
import { resolve } from 'node:path';
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { transformExpressionList } from 'typescript-to-lua/dist/transformation/visitors/expression-list.js';
import { ownPath } from '../../../paths';
import { CHANGING, writable } from '../syntax/frozen';
import { call, valuesOf, type Invocation } from './arguments';
import { isWrittenUnsigned } from './bits';
import { lengthOfHoles } from './blanks';
import { borrowed } from './borrowed';
import { constantOf } from './constant-values';
import { globalOf, inside, isAll, isDate, isStatic, mayBeNull, ownersOf, typeOf, type Context } from './owners';
import { checkOverflow, visitQuotient, visitWideLiteral, visitWideOperation } from './overflow';
import { patternOfLiteral, patternOfTexts, takesTextAsPattern } from './patterns';
import { refuse } from './refusals';
import { isPlainMember, READS_OF_TYPED, shimsFor, TAKES_CALLBACK } from './supplied';
import { dateOfTime, visitTimes, visitUseOfTime } from './times';
import { whyTooWide } from './wide-calls';
import { isKeptAsLimit, isTooWide, mayBeInexact } from './wide-numbers';

const Kind = ts.SyntaxKind;
/** The compiler and `operators/` have these. */
const LEFT_ALONE = /^(\w*Error|Map|Set|WeakMap|WeakSet|Symbol|print)$/;
const WITH_LOCALE = /_(localeCompare|toLocale\w+)$/;

type Result = tstl.Expression | undefined;

export function supplyBuiltIns(version: '5.1' | '5.3'): tstl.Plugin {
  const isNarrow = version === '5.3';
  const shims = shimsFor(isNarrow ? 'esp32' : 'esp8266');

  /** A board's local time is UTC. */
  const shimOf = (owner: string, name: string) =>
    `__${owner}_${owner === 'Date' ? name.replace(/^([gs]et)UTC/, '$1') : name}`;

  function callShim(context: Context, node: Invocation, shim: string, receiver?: ts.Expression): tstl.Expression {
    const place = ts.isPropertyAccessExpression(node.expression) ? node.expression.name : node;
    const given = node.arguments ?? [];
    const reason = isNarrow && whyTooWide(context, node, shim);
    if (reason) return refuse(reason, place);
    if (shim === '__Object_assign' && given[0] && typeOf(context, given[0]).getCallSignatures().length > 0)
      return refuse('functionFields', place);
    if (receiver && takesTextAsPattern(context, node, shim)) {
      const pattern = patternOfTexts(context, place, given, shim.endsWith('All') ? 'g' : '');
      return call(shim, [context.transformExpression(receiver), pattern], place);
    }
    if (receiver && shim.includes('_toLocale') && given.length === 1 && /^.en(-US)?.$/.test(given[0].getText()))
      return call(`${shim}0`, [context.transformExpression(receiver)], place);
    const isSmaller = !given.some(ts.isSpreadElement) && shims.has(shim + given.length);
    if (!isSmaller && WITH_LOCALE.test(shim)) return refuse('locale', place);
    const values = valuesOf(context, node, shim.split('_').at(-1)!, receiver);
    if (CHANGING.test(shim)) values[0] = writable(context, values[0]);
    const result = call(isSmaller ? shim + given.length : shim, values, place);
    return shim === '__JSON_stringify' && mayBeNull(context, given[0]) ? call('__orNull', [result]) : result;
  }

  /** The value's type decides at run time. */
  function callUntyped(context: Context, node: ts.CallExpression, callee: ts.PropertyAccessExpression): Result {
    const name = callee.name.text;
    const find = (...owners: string[]) =>
      owners
        .flatMap((owner) => [shimOf(owner, name), shimOf(owner, name) + node.arguments.length])
        .find((shim) => shims.has(shim));
    const ofObject = /^(toString|hasOwnProperty)$/.test(name)
      ? find('Object')
      : /^([gs]et|to)[A-Z]/.test(name)
        ? find('Date')
        : undefined;
    const candidates = [find('String'), find('Array'), find('Number'), ofObject];
    if (candidates.every((shim) => shim === undefined)) return undefined;
    const builtIns = candidates.map((shim): tstl.Expression => {
      if (shim === undefined) return tstl.createNilLiteral();
      const builtIn = tstl.createIdentifier(shim);
      return TAKES_CALLBACK.includes(name) ? call('__untypedCallbacks', [builtIn]) : builtIn;
    });
    const isText = takesTextAsPattern(context, node, shimOf('String', name)) && node.arguments.length === 1;
    if (isText && typeof constantOf(context, node.arguments[0]) === 'string') {
      const pattern = patternOfTexts(context, node, node.arguments, name === 'matchAll' ? 'g' : '');
      builtIns[0] = call('__withPattern', [builtIns[0], pattern]);
    }
    const values = transformExpressionList(context, [callee.expression, ...node.arguments]);
    return call('__callUntyped', [tstl.createStringLiteral(name), ...builtIns, ...values], node);
  }

  function callMethod(context: Context, node: ts.CallExpression, callee: ts.PropertyAccessExpression): Result {
    const { expression: receiver, name } = callee;
    const owners = ownersOf(context, callee);
    if (receiver.kind === Kind.SuperKeyword) return undefined;
    if (ts.isIdentifier(receiver) && receiver.text === 'globalThis' && shims.has(`__${name.text}`))
      return callShim(context, node, `__${name.text}`);
    if (owners.length > 1 && !owners.every((owner) => isPlainMember(owner, name.text) || owner === ''))
      return callUntyped(context, node, callee) ?? call(shimOf(owners.find(Boolean)!, name.text), [], name);
    if (owners.length === 0)
      return isAll(context, receiver, ts.TypeFlags.Any) ? callUntyped(context, node, callee) : undefined;

    const owner = owners.find(Boolean)!;
    if (isPlainMember(owner, name.text)) {
      if (!/^(then|catch|finally|forEach)$/.test(name.text)) return undefined;
      return call(
        '__invoke',
        [tstl.createStringLiteral(name.text), ...valuesOf(context, node, name.text, receiver)],
        node,
      );
    }
    if (owner === 'Typed' && READS_OF_TYPED.includes(name.text)) {
      const values = valuesOf(context, node, name.text, receiver);
      return call('__onItems', [tstl.createIdentifier(shimOf('Array', name.text)), ...values], node);
    }
    if (isNarrow && isWrittenUnsigned(inside(receiver))) return callShim(context, node, '__unsignedText', receiver);
    // The compiler writes this one without a call.
    if (owner === 'Array' && name.text === 'push' && node.arguments.length === 1) return undefined;
    return callShim(context, node, shimOf(owner, name.text), isStatic(context, callee) ? undefined : receiver);
  }

  function blanksOf(context: Context, node: ts.Expression): Result {
    const length = lengthOfHoles(context, node);
    return length && call('__blanks', [context.transformExpression(length)], node);
  }

  function visitCall(node: ts.CallExpression, context: Context): Result {
    // The compiler comes back with the rest of the chain.
    if (ts.isOptionalChain(node)) return undefined;
    const callee = inside(node.expression);
    const blanks =
      blanksOf(context, node) ??
      (isNarrow ? (visitUseOfTime(node, context) ?? visitQuotient(node, context)) : undefined);
    if (blanks || ts.isPropertyAccessExpression(callee))
      return blanks ?? callMethod(context, node, callee as ts.PropertyAccessExpression);
    const global = globalOf(context, callee);
    if (global === undefined || LEFT_ALONE.test(global)) return undefined;
    if (global === 'RegExp') return patternOfTexts(context, node, node.arguments);
    return callShim(context, node, global === 'Array' ? '__Array_of' : `__${global}`);
  }

  function visitNew(node: ts.NewExpression, context: Context): Result {
    const global = globalOf(context, node.expression);
    if (global === undefined || LEFT_ALONE.test(global)) return undefined;
    if (global === 'Array') return blanksOf(context, node) ?? callShim(context, node, '__Array_of');
    if (global === 'RegExp') return patternOfTexts(context, node, node.arguments ?? []);
    if (global === 'Date') {
      const given = node.arguments ?? [];
      if (given.length === 0) return refuse('clock', node);
      const isNumber =
        given.length === 1 && !isDate(context, given[0]) && !isAll(context, given[0], ts.TypeFlags.StringLike);
      if (isNumber && !ts.isSpreadElement(given[0]))
        return (
          (isNarrow ? dateOfTime(context, given[0]) : undefined) ??
          call('__Date_fromNumber', [context.transformExpression(given[0])], node)
        );
    }
    return callShim(context, node, `__${global}_new`);
  }

  function visitMember(node: ts.PropertyAccessExpression, context: Context): Result {
    if (ts.isOptionalChain(node)) return undefined;
    const name = node.name.text;
    const [owner, ...others] = ownersOf(context, node);
    if (!owner || others.length > 0 || isPlainMember(owner, name)) return undefined;
    if (!isStatic(context, node)) return borrowed(node, owner, shimOf(owner, name));
    const constant: unknown = owner === 'Math' || owner === 'Number' ? Reflect.get(globalThis[owner], name) : undefined;
    if (typeof constant !== 'number') return tstl.createIdentifier(shimOf(owner, name), node.name);
    const isLimit = mayBeInexact(node) || isKeptAsLimit(node);
    return isNarrow && (isTooWide(constant) || name === 'MIN_VALUE') && !isLimit
      ? refuse('wideNumber', node)
      : undefined;
  }

  function visitName(node: ts.Identifier, context: Context): Result {
    if (node.text === 'RegExp' && globalOf(context, node)) return tstl.createIdentifier('__RegExp_class', node);
    if (!shims.has(`__${node.text}`) || !globalOf(context, node)) return undefined;
    const { parent } = node;
    if (ts.isPropertyAccessExpression(parent) && !/^(call|apply|bind)$/.test(parent.name.text)) return undefined;
    const shim = tstl.createIdentifier(`__${node.text}`, node);
    return /^(set|clear)|^(atob|btoa|queueMicrotask)$/.test(node.text) ? undefined : shim;
  }

  function visitSign(node: ts.PrefixUnaryExpression, context: Context): Result {
    if (node.operator !== Kind.PlusToken || !isDate(context, node.operand)) return undefined;
    return call('__Date_getTime', [context.transformExpression(node.operand)], node);
  }

  const isApp = ({ sourceFile }: Context) => !resolve(sourceFile.fileName).startsWith(ownPath('firmware/'));
  const inApp =
    <Node extends ts.Expression>(visit: (node: Node, context: Context) => Result) =>
    (node: Node, context: Context) =>
      (isApp(context) ? visit(node, context) : undefined) ?? context.superTransformExpression(node);

  return {
    visitors: {
      [Kind.CallExpression]: inApp(visitCall),
      [Kind.NewExpression]: inApp(visitNew),
      [Kind.PropertyAccessExpression]: inApp(visitMember),
      [Kind.Identifier]: inApp(visitName),
      [Kind.PrefixUnaryExpression]: inApp(visitSign),
      [Kind.RegularExpressionLiteral]: inApp(patternOfLiteral),
      ...(isNarrow && {
        [Kind.NumericLiteral]: inApp(visitWideLiteral),
        // Before the operators' own visitors.
        [Kind.BinaryExpression]: {
          priority: 1,
          transform: inApp(
            (node: ts.BinaryExpression, context) => visitTimes(node, context) ?? visitWideOperation(node, context),
          ),
        },
        [Kind.SourceFile](file: ts.SourceFile, context: Context) {
          const lua = context.superTransformNode(file)[0] as tstl.File;
          return isApp(context) ? checkOverflow(file, lua) : lua;
        },
      }),
    },
  };
}
