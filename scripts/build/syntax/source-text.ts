/** `new Function('a', 'return a')` becomes the function that it spells, so that it is judged and mended like any other. */
import { parseSync, traverse, types as t, type NodePath } from '@babel/core';
import { BABEL_OPTIONS, type Program } from '../program';

type Call = t.CallExpression | t.NewExpression;

const isSpelled = (node: t.Node): node is Call =>
  (t.isCallExpression(node) || t.isNewExpression(node)) &&
  t.isIdentifier(node.callee, { name: 'Function' }) &&
  node.arguments.length > 0 &&
  node.arguments.every((each) => t.isStringLiteral(each));

export function spellOutFunctions(program: Program): void {
  const calls = new Set<t.Node>();
  // A package does this to find out what the engine can parse.
  t.traverseFast(program.ast, (node) => void (isSpelled(node) && !program.isFromPackage(node) && calls.add(node)));
  if (calls.size === 0) return;
  traverse(program.ast, {
    'CallExpression|NewExpression'(path) {
      const made = calls.has(path.node) && functionOf(path as NodePath<Call>);
      if (made) path.replaceWith(made);
    },
  });
  traverse.cache.clear();
}

function functionOf({ node, scope }: NodePath<Call>): t.Expression | undefined {
  const texts = node.arguments.map((each) => (each as t.StringLiteral).value);
  const file = parsed(`(function (${texts.slice(0, -1).join()}) {${texts.at(-1)}\n})`);
  // Only text can leave strict mode, as `return this` does to get the global object.
  if (!file || scope.getBinding('Function') || /\b(this|with)\b/.test(texts.join())) return undefined;
  let globals: string[] = [];
  traverse(file, { Program: (root) => void (globals = Object.keys(root.scope.globals)) });
  // Text may also be a way to the board's own globals, which the app's variables must not hide.
  if (globals.some((name) => !(name in globalThis) || scope.getBinding(name))) return undefined;
  const { loc, start, end } = node.arguments.at(-1)!;
  t.traverseFast(file, (part) => void Object.assign(part, { loc, start, end }));
  return (file.program.body[0] as t.ExpressionStatement).expression;
}

/** Text that is no program throws when it runs, as it should. */
function parsed(source: string): t.File | undefined {
  try {
    return parseSync(source, BABEL_OPTIONS)!;
  } catch {
    return undefined;
  }
}
