import { transformSync, types as t, type BabelFileResult, type NodePath, type PluginObj } from '@babel/core';
import { decodedMappings, TraceMap } from '@jridgewell/trace-mapping';
import * as esbuild from 'esbuild';
import { RESIDENT_MARKER } from './lazy';
import { BABEL_OPTIONS, propertyName, quotePropertyName } from './program';
import { mendSpellings } from './syntax/minified';

/**
 * Shakes and minifies the lowered code, then undoes what a minifier takes for granted and Espruino lacks.
 * It ends with a call of `RESIDENT_MARKER` that has those of the `resident` functions that are left.
 */
export async function minify(lowered: string, resident: string[], maps: string[] | undefined): Promise<string> {
  const sourcemap = maps !== undefined;
  const options = { format: 'cjs', target: 'es5', supported: { 'nullish-coalescing': true }, sourcemap } as const;
  const shaken = await esbuild.transform(lowered, { ...options, treeShaking: true, minifySyntax: true });
  const left = resident.filter((name) => shaken.code.includes(`function ${name}(`));
  const small = await esbuild.transform(`${shaken.code};${RESIDENT_MARKER}(${left.join()})`, {
    ...options,
    minify: true,
  });
  const print = (sourceMaps: boolean) =>
    transformSync(small.code, {
      ...BABEL_OPTIONS,
      plugins: [espruinoWays],
      minified: true,
      comments: false,
      sourceMaps,
      generatorOpts: { jsescOption: { minimal: false, quotes: 'double' } },
    })!;
  const code = print(false).code!;
  maps?.push(shaken.map, small.map, mapFor(code, print(true)));
  return code;
}

/** While it makes a map, Babel keeps each block's last semicolon. This moves that map onto the one line without them. */
function mapFor(code: string, { code: longer, map }: BabelFileResult): string {
  let column = 0;
  const columns = Array.from(longer!, (char) => (char === code[column] ? column++ : column));
  const [line] = decodedMappings(new TraceMap(JSON.stringify(map)));
  return JSON.stringify({ ...map, mappings: [line.map(([at, ...origin]) => [columns[at], ...origin])] });
}

const espruinoWays: PluginObj = {
  post: ({ ast }) => mendSpellings(ast),
  visitor: {
    // To Espruino it is a keyword, and in a large app the minifier comes to this name.
    Scopable: ({ scope }) => void (scope.hasOwnBinding('of') && scope.rename('of', '$_of')),
    Program: { exit: hoist },
    Function: { exit: (path) => hoist(path.get('body') as NodePath<t.BlockStatement>) },
    SwitchStatement: removeInnerDefault,
    BinaryExpression: {
      exit: (path) => (path.node.operator === '/' ? markDivision(path.node) : mendNullTest(path.node)),
    },
    // After `)`, Espruino takes a slash for a division.
    MemberExpression({ node }) {
      if (t.isRegExpLiteral(node.object)) node.object = t.parenthesizedExpression(node.object);
    },
    Directive: (path) => path.remove(),
    StringLiteral: ({ node }) => void (node.extra = undefined),
    // The minifier writes `o["\xc3\xb6"]` as `o.\u00c3\u00b6` where it can, and Espruino's names are ASCII.
    'MemberExpression|ObjectProperty'({ node }) {
      const key = propertyName(node);
      if (key && !/^[\w$]+$/.test(key.name)) quotePropertyName(node, key.name);
    },
  },
};

/** Espruino declares a function or a `var` only when it comes to the declaration. */
function hoist(block: NodePath<t.Program | t.BlockStatement>): void {
  const early = Object.values(block.scope.bindings).filter(
    ({ kind, path, referencePaths, constantViolations }) =>
      kind === 'var' && ![...referencePaths, ...constantViolations].every((use) => isDeclaredBefore(path, use)),
  );
  const declarators = early.map(({ identifier }) => t.variableDeclarator(t.identifier(identifier.name)));
  const { body } = block.node;
  block.node.body = [
    ...body.filter((statement) => t.isFunctionDeclaration(statement)),
    ...(declarators.length > 0 ? [t.variableDeclaration('var', declarators)] : []),
    ...body.filter((statement) => !t.isFunctionDeclaration(statement)),
  ];
}

/** Whether every way to `use` leads through the declaration first. */
function isDeclaredBefore(declarator: NodePath, use: NodePath): boolean {
  if (use.node === declarator.node) return true;
  const owner = declarator.parentPath!.parentPath!;
  const scope =
    owner.isForStatement() && owner.inList && declarator.parentPath!.key === 'init' ? owner.parentPath : owner;
  const isHoisted = use.findParent(
    (parent) => parent.isFunctionDeclaration() && parent.parentPath.scope === declarator.scope,
  );
  const isInOrder = !scope.isIfStatement() && use.isDescendant(scope) && (use.node.start ?? 0) >= declarator.node.end!;
  return isInOrder && !isHoisted;
}

/** Espruino takes no `case` after `default`. The default becomes a case, for a value that stands for no match. */
function removeInnerDefault(path: NodePath<t.SwitchStatement>): void {
  const { node } = path;
  const fallback = node.cases.slice(0, -1).find(({ test }) => !test);
  if (!fallback) return;
  const tests = node.cases.flatMap(({ test }) => (test ? [test] : []));
  const position = t.callExpression(t.memberExpression(t.arrayExpression(tests), t.identifier('indexOf')), [
    node.discriminant,
  ]);
  node.discriminant = position;
  for (const branch of node.cases) branch.test = t.valueToNode(branch.test ? tests.indexOf(branch.test) : -1);
}

/** After `++`, `this` or a keyword used as a property, Espruino takes a slash for the start of a regular expression. */
function markDivision(node: t.BinaryExpression): void {
  const { left } = node;
  const endsInName =
    t.isIdentifier(left) || (t.isMemberExpression(left) && t.isValidIdentifier(propertyName(left)?.name ?? 'a'));
  if (!endsInName && !t.isCallExpression(left) && !t.isLiteral(left))
    node.left = t.parenthesizedExpression(left as t.Expression);
}

/** On Espruino, the string `"null"` is `== null`. */
function mendNullTest(node: t.BinaryExpression): void {
  if ((node.operator !== '==' && node.operator !== '!=') || !t.isNullLiteral(node.right)) return;
  node.left = t.logicalExpression('??', node.left as t.Expression, t.nullLiteral());
  node.operator = node.operator === '==' ? '===' : '!==';
}
