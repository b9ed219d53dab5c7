/**
 * A function costs Espruino some 8 variables for as long as it exists, even with its text in flash.
 * Where variables are scarce, functions that are only ever called are not made at boot. Their text
 * lies in one function that never runs, and each call evaluates its own part of that.
 */
import { parseSync, traverse, types as t } from '@babel/core';
import { BABEL_OPTIONS } from './program';

/** The minifier makes no names this long. A loaded function can see the loader's parameters, so they are long too. */
const SHELF = '$fns';
const LOADER = '$get';
/** Where Espruino keeps a function's text. */
const TEXT = `${SHELF}["\\xffcod"]`;
/** Loading a smaller function takes longer than running it, and such functions are called the most. */
const SMALLEST = 120;
const DIGITS = 6;

interface Span {
  start: number;
  end: number;
}

/** Takes minified code whose top-level functions stand first. */
export function keepFunctionsInFlash(code: string): string {
  const functions: { declaration: Span; params: number; calls: Span[] }[] = [];
  traverse(parseSync(code, BABEL_OPTIONS)!, {
    Program(program) {
      for (const { path, constant, referencePaths } of Object.values(program.scope.bindings)) {
        if (!path.isFunctionDeclaration() || !constant) continue;
        const calls = referencePaths.filter(({ key, parent }) => key === 'callee' && t.isCallExpression(parent));
        const isLarge = path.node.end! - path.node.start! >= SMALLEST || calls.length === 1;
        if (!isLarge || calls.length < referencePaths.length) continue;
        functions.push({
          declaration: path.node as Span,
          params: path.node.id!.end!,
          calls: calls.map(({ node }) => node as Span),
        });
      }
    },
  });

  // Every call has the same length, so that the places on the shelf can be worked out before the calls are known.
  const places = functions.map(() => ({ start: 0, size: 0 }));
  const number = (value: number) => String(value).padStart(DIGITS);
  const calls = functions.flatMap(({ calls }, index) =>
    calls.map(({ start, end }) => ({ start, end, place: places[index] })),
  );
  calls.sort((a, b) => a.start - b.start);
  const rewrite = (from: number, to: number) => {
    let text = '';
    for (const { start, end, place } of calls.filter(({ start }) => start >= from && start < to)) {
      text += `${code.slice(from, start)}${LOADER}(${number(place.start)},${number(place.size)})`;
      from = end;
    }
    return text + code.slice(from, to);
  };
  const shelve = () => functions.map(({ declaration, params }) => `(function${rewrite(params, declaration.end)})`);
  let length = 0;
  shelve().forEach((text, index) => {
    Object.assign(places[index], { start: length, size: text.length });
    length += text.length + 1;
  });

  let rest = '';
  let from = 0;
  for (const { start, end } of functions.map(({ declaration }) => declaration).sort((a, b) => a.start - b.start)) {
    rest += rewrite(from, start);
    from = end;
  }
  return [
    `function ${LOADER}($pos,$len){return eval(${TEXT}.substr($pos,$len))}`,
    `function ${SHELF}(){${shelve().join(';')}}`,
    `if(${TEXT}.length!=${length - 1})throw"pinroute: upload app.js as it is, not minified or pretokenised";`,
    rest + rewrite(from, code.length),
  ].join('');
}
