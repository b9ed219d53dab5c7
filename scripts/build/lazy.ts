/**
 * A function costs Espruino 5 to 8 variables for as long as it exists, even with its text in flash.
 * So functions that are only ever called, and not in a hurry, are not made at boot. Their text
 * lies on a shelf, inside one function that never runs, and each call makes a function of its part of that.
 */
import { parseSync, types as t } from '@babel/core';
import { readFileSync } from 'node:fs';
import type { Board } from '../boards';
import { BABEL_OPTIONS, isNamed, propertyName, type Program } from './program';
import { usesArguments } from './syntax/nodes';

/** The minifier makes no names this long. */
const SHELF = '$fns';
const MAKER = '$mkf';
/** Most functions have no more, and so share one maker. */
const USUAL_PARAMS = 3;
/** The last statement hands this the functions that must stay, under their minified names. */
export const RESIDENT_MARKER = '$resident';

/** Offsets into a function's text hold only while no other tool has rewritten it. */
export const REFUSE_ALTERED = 'throw"pinroute: upload app.js as it is, not minified or pretokenised";';

interface Span {
  start: number;
  end: number;
}

interface Shelved {
  declaration: Span;
  body: Span;
  params: string[];
  /** Espruino's `arguments` has an item for each parameter, so it must get no more than its own. */
  countsArguments: boolean;
  calls: (Span & { argumentCount: number })[];
  /** Where its body lies on the shelf. */
  place: Span;
}

const byStart = (a: Span, b: Span) => a.start - b.start;

/** What a function costs, and the share of the board's variables that all of them may have. */
const VARIABLES_EACH = 7;
const AFFORDABLE = 0.2;

/** All functions if the board can afford them. Otherwise the app's own, and those whose comment says `@resident`. */
export function residentFunctions(program: Program, { variables, tightMemory }: Board): string[] {
  if (tightMemory) return [];
  const all = program.ast.program.body.filter((node) => t.isFunctionDeclaration(node));
  const keepsAll = !variables || all.length * VARIABLES_EACH <= variables.total * AFFORDABLE;
  const isWanted = (node: t.FunctionDeclaration) =>
    !program.isFrom(node, 'firmware', 'boards') || isMarkedResident(program, node);
  return all.filter((node) => keepsAll || isWanted(node)).map(({ id }) => id!.name);
}

/** The bundler drops comments, and may have put a number after the name. */
export function isMarkedResident(program: Program, node: t.FunctionDeclaration): boolean {
  if (!program.isFrom(node, 'firmware', 'boards')) return false;
  const marked = readFileSync(program.fileOf(node), 'utf8').matchAll(/@resident\s*\*\/\s*(?:export )?function (\w+)/g);
  return [...marked].some(([, own]) => isNamed(node.id!, own));
}

/** `length` bytes at `at` in the output are those at `from` in the input. */
export interface Stretch {
  at: number;
  from: number;
  length: number;
}

/** Takes the minifier's output. */
export function keepFunctionsInFlash(marked: string): { code: string; stretches: Stretch[] } {
  const functions = onlyCalled(marked);
  const input = marked.slice(0, marked.lastIndexOf(RESIDENT_MARKER)).replace(/,$/, ';');
  const calls = functions.flatMap((callee) => callee.calls.map((call) => ({ ...call, callee }))).sort(byStart);

  // The minifier gives every function's parameters the same names, and gives those to no global.
  const usual = (functions.find(({ params }) => params.length >= USUAL_PARAMS)?.params ?? []).slice(0, USUAL_PARAMS);
  const making = (params: string[], place: string) =>
    `Function(${params.map((name) => `"${name}",`).join('')}${SHELF}.substr(${place}))`;
  const maker = ({ params, countsArguments, place: { start, end } }: Shelved, argumentCount: number) =>
    !countsArguments && argumentCount <= params.length && params.every((name, index) => name === usual[index])
      ? `${MAKER}(${start},${end - start})`
      : making(params, `${start},${end - start}`);

  let code = '';
  let stretches: Stretch[] = [];
  const copy = (from: number, to: number) => {
    stretches.push({ at: code.length, from, length: to - from });
    code += input.slice(from, to);
  };
  const rewrite = (from: number, to: number) => {
    for (const { start, end, callee, argumentCount } of calls.filter(({ start }) => start >= from && start < to)) {
      copy(from, start);
      code += maker(callee, argumentCount);
      from = end;
    }
    copy(from, to);
  };
  const opening = `var ${SHELF}=(function(){`;
  const fillShelf = () => {
    [code, stretches] = [opening, []];
    for (const { body, place } of functions) {
      code += '{';
      const start = code.length - opening.length;
      rewrite(body.start, body.end);
      Object.assign(place, { start, end: code.length - opening.length });
      code += '}';
    }
  };

  if (functions.length > 0) {
    // The places are part of the text, and only grow from one round to the next.
    for (let before; before !== code; fillShelf()) before = code;
    // That is where Espruino keeps a function's text.
    code += `})["\\xffcod"];if(${SHELF}.length!=${code.length - opening.length})${REFUSE_ALTERED}`;
    code += `function ${MAKER}(a,b){return ${making(usual, 'a,b')}}`;
  }
  let from = 0;
  for (const { start, end } of functions.map(({ declaration }) => declaration).sort(byStart)) {
    rewrite(from, start);
    from = end;
  }
  rewrite(from, input.length);
  return { code, stretches };
}

/** No scopes are needed: were a name declared again further in, that would count as a use other than a call. */
function onlyCalled(code: string): Shelved[] {
  const { program } = parseSync(code, BABEL_OPTIONS)!;
  const declarations = program.body.filter((node) => t.isFunctionDeclaration(node));
  const calls = new Map(declarations.map(({ id }): [string, Shelved['calls']] => [id!.name, []]));
  const harmless = new Set<t.Node | undefined>(new Map(declarations.map(({ id }) => [id!.name, id!])).values());
  t.traverseFast(program, (node) => {
    if (t.isIdentifier(node)) {
      if (!harmless.has(node)) calls.delete(node.name);
    } else if (t.isCallExpression(node) && t.isIdentifier(node.callee)) {
      const { name, start, end } = node.callee;
      calls.get(name)?.push({ start: start!, end: end!, argumentCount: node.arguments.length });
      harmless.add(node.callee);
    } else harmless.add(propertyName(node));
  });
  return declarations
    .filter(({ id }) => calls.has(id!.name))
    .map((node) => ({
      declaration: node as Span,
      body: { start: node.body.start! + 1, end: node.body.end! - 1 },
      params: node.params.map((param) => (param as t.Identifier).name),
      countsArguments: usesArguments(node),
      calls: calls.get(node.id!.name)!,
      place: { start: 0, end: 0 },
    }));
}
