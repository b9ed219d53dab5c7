/** Marks the handlers that `boards/espruino/shortcut.ts` may serve. Whatever is in doubt is left unmarked. */
import { traverse, types as t, type NodePath } from '@babel/core';
import { ownPath } from '../paths';
import { isCallOf, propertyName, type Program } from './program';

/** A call of this name hands `markSimple` over, under whatever name the bundler gave it. */
export const MARK_MARKER = '__pinrouteMark';
export const SHORTCUT_FILE = ownPath('boards/espruino/shortcut.ts');

/** A stop changes the middleware, and the client changes how data arrives. */
const RIVAL_PARTS = ['firmware/http/stop.ts', 'firmware/client/pool.ts'].map(ownPath);

type Route = { segments: string[]; handler: NodePath };

export function markSimpleHandlers(program: Program): void {
  const { body } = program.ast.program;
  const at = body.findIndex(
    (node) =>
      t.isExpressionStatement(node) &&
      t.isCallExpression(node.expression) &&
      t.isIdentifier(node.expression.callee, { name: MARK_MARKER }),
  );
  const mark =
    at < 0 ? undefined : ((body.splice(at, 1)[0] as t.ExpressionStatement).expression as t.CallExpression).arguments[0];
  const hasRival = body.some((node) => RIVAL_PARTS.includes(program.fileOf(node)));
  if (mark && !hasRival && markWith(mark as t.Identifier, program)) return;
  // Now, so that the core's line for it goes as an unused field.
  program.ast.program.body = body.filter((node) => program.fileOf(node) !== SHORTCUT_FILE);
}

/** Tells whether it has marked any. */
function markWith(mark: t.Identifier, program: Program): boolean {
  let hasMarked = false;
  traverse(program.ast, {
    CallExpression(call) {
      const routes = isCallOf(program, call, 'serve', 'firmware/http/server.ts')
        ? plainRoutes(call.get('arguments')[0])
        : [];
      for (const route of routes.filter(({ handler }) => isSimple(handler))) {
        const varies = varyingName(route, routes);
        const args = [route.handler.node as t.Expression, ...(varies ? [t.stringLiteral(varies)] : [])];
        route.handler.replaceWith(t.callExpression(t.cloneNode(mark), args));
        hasMarked = true;
      }
    },
  });
  return hasMarked;
}

/** The properties of an object literal, if all their names can be read. */
function propertiesOf(object: NodePath | undefined): Map<string, NodePath> | undefined {
  if (!object?.isObjectExpression()) return undefined;
  const properties = new Map<string, NodePath>();
  for (const property of object.get('properties')) {
    if (!property.isObjectProperty()) return undefined;
    const name = t.isStringLiteral(property.node.key) ? property.node.key.value : propertyName(property.node)?.name;
    if (name === undefined) return undefined;
    properties.set(name, property.get('value'));
  }
  return properties;
}

/** All of a server's routes, or none. */
function plainRoutes(options: NodePath | undefined): Route[] {
  const given = propertiesOf(options);
  const routes = given && !given.has('use') ? propertiesOf(given.get('routes')) : undefined;
  return [...(routes ?? [])].map(([key, handler]) => ({ segments: key.split('/').slice(1), handler }));
}

/** An arrow function that only ever calls `req.param` and `req.query`, and not later. */
function isSimple(handler: NodePath): boolean {
  if (!handler.isArrowFunctionExpression() || handler.node.async || handler.node.params.length > 1) return false;
  const [req] = handler.node.params;
  if (!req) return true;
  const binding = t.isIdentifier(req) ? handler.scope.getBinding(req.name) : undefined;
  return (
    binding?.constant === true &&
    binding.referencePaths.every(
      (use) =>
        use.key === 'object' &&
        ['param', 'query'].includes(propertyName(use.parent)?.name ?? '') &&
        use.parentPath!.key === 'callee' &&
        use.getFunctionParent() === handler,
    )
  );
}

/** `:name`, if the route ends in that parameter, and no other route could take some of its words. */
function varyingName({ segments }: Route, all: Route[]): string | undefined {
  const [, name, type] = /^(:\w+)(<int>)?$/.exec(segments.at(-1) ?? '') ?? [];
  const last = segments.length - 1;
  const isLiteral = (segment: string) => !/^[:*]/.test(segment);
  const isRival = ({ segments: other }: Route) =>
    other.length > last &&
    (isLiteral(other[last]) || (!type && other[last].endsWith('>'))) &&
    segments
      .slice(0, last)
      .every((segment, index) => segment === other[index] || !isLiteral(segment) || !isLiteral(other[index]));
  return all.some(isRival) ? undefined : name;
}
