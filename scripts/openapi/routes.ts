/** Finds an app's routes in its source, from `serve` down, with what the type checker knows of their replies. */
import { relative, resolve } from 'node:path';
import ts from 'typescript';
import { APP_OPTIONS } from '../build/ts-program';
import { ownPath } from '../paths';
import { GUARDED, json, PARTS, type Route } from './parts';
import { isAbsent, membersOf, schemaOf } from './schema';

export interface Found {
  routes: Route[];
  isGuarded: boolean;
  warnings: string[];
}

/** `onBoard` names the part that the board has in that one's place, if any. */
export function findRoutes(entry: string, onBoard: (part: string) => string | undefined): Found {
  const program = ts.createProgram([entry], { ...APP_OPTIONS, allowJs: true });
  const checker = program.getTypeChecker();
  const found: Found = { routes: [], isGuarded: false, warnings: [] };
  const ofDevice: Route[] = [];
  const filledLater = new Set<ts.Node | undefined>();
  const isFirmware = (node: ts.Node) => resolve(node.getSourceFile().fileName).startsWith(ownPath('firmware/'));

  function declarationOf(name: ts.Node): ts.Declaration | undefined {
    const symbol = ts.isShorthandPropertyAssignment(name.parent)
      ? checker.getShorthandAssignmentValueSymbol(name.parent)
      : checker.getSymbolAtLocation(name);
    return (symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)
      ?.valueDeclaration;
  }

  /** Through names, casts, and the app's functions that end by returning something. */
  function valueOf(node: ts.Node | undefined): ts.Node | undefined {
    if (!node) return undefined;
    if (ts.isParenthesizedExpression(node) || ts.isAsExpression(node) || ts.isSatisfiesExpression(node))
      return valueOf(node.expression);
    const declaration = declarationOf(ts.isCallExpression(node) ? node.expression : node);
    if (ts.isIdentifier(node) && declaration && ts.isVariableDeclaration(declaration)) {
      if (filledLater.delete(declaration)) leaveOut(declaration);
      return valueOf(declaration.initializer);
    }
    const isOwnCall =
      ts.isCallExpression(node) && declaration && ts.isFunctionDeclaration(declaration) && !isFirmware(declaration);
    const last = isOwnCall ? declaration.body?.statements.at(-1) : undefined;
    return last && ts.isReturnStatement(last) ? valueOf(last.expression) : node;
  }

  function factoryOf(node: ts.Node | undefined): string | undefined {
    const declaration = node && ts.isCallExpression(node) ? declarationOf(node.expression) : undefined;
    return declaration && isFirmware(declaration) && ts.isFunctionDeclaration(declaration)
      ? declaration.name?.text
      : undefined;
  }

  function leaveOut(node: ts.Node): void {
    const { line } = node.getSourceFile().getLineAndCharacterOfPosition(node.getStart());
    found.warnings.push(
      `${relative('.', node.getSourceFile().fileName)}:${line + 1}: These routes are known only when the app runs, and are not in openapi.json.`,
    );
  }

  function add(route: Route, prefix: string): void {
    found.routes.push({
      ...route,
      key: route.key.replace(/\/$|\//, (slash, at: number) =>
        prefix && at === route.key.length - 1 ? prefix : prefix + slash,
      ),
    });
  }

  function repliesOf(route: ts.Type): Route['replies'] {
    const items = checker.isArrayLikeType(route) ? checker.getTypeArguments(route as ts.TypeReference) : [route];
    const returned = items.at(-1)?.getCallSignatures()[0]?.getReturnType();
    const types = returned ? membersOf(checker.getAwaitedType(returned) ?? returned) : [];
    // It answers through `res`, or in a way of its own, as HTML does.
    const isOpaque = (type: ts.Type) =>
      isAbsent(type) ||
      type.flags & (ts.TypeFlags.Unknown | ts.TypeFlags.Any) ||
      type.symbol?.declarations?.some((node) => isFirmware(node) && /^(Response|Html)$/.test(type.symbol.name));
    if (types.length === 0 || types.some(isOpaque)) return undefined;
    const values = types.filter(({ flags }) => !(flags & ts.TypeFlags.StringLike));
    return {
      ...(values.length < types.length && { 'text/plain': { type: 'string' } }),
      ...(values.length > 0 && json(schemaOf(values, checker))),
    };
  }

  function readTable(table: ts.Node, prefix: string): void {
    const type = checker.getTypeAtLocation(table);
    if (type.getStringIndexType() || type.flags & ts.TypeFlags.Any) leaveOut(table);
    for (const field of type.getProperties())
      add({ key: field.name, replies: repliesOf(checker.getTypeOfSymbol(field)) }, prefix);
  }

  function readResource(call: ts.CallExpression, path: string, prefix: string): void {
    const schema = schemaOf([checker.getTypeOfSymbol(checker.getTypeAtLocation(call).getProperty('value')!)], checker);
    for (const method of ['GET', 'PUT', 'POST', 'DELETE']) {
      add(
        {
          key: `${method} ${path}`,
          replies: json(schema),
          body: method.startsWith('P') ? json({ ...schema, required: [] }) : undefined,
        },
        prefix,
      );
    }
  }

  function readPlugin(given: ts.Node, prefix: string): void {
    const node = valueOf(ts.isSpreadElement(given) ? given.expression : given);
    const factory = factoryOf(node);
    if (!node || checker.getTypeAtLocation(node).getCallSignatures().length > 0) return;
    if (ts.isArrayLiteralExpression(node)) return node.elements.forEach((each) => readPlugin(each, prefix));
    if (ts.isObjectLiteralExpression(node)) {
      for (const property of node.properties) {
        const value = ts.isPropertyAssignment(property) ? property.initializer : property.name;
        if (ts.isSpreadAssignment(property)) readPlugin(property.expression, prefix);
        else if (property.name.getText() === 'use') readPlugin(value!, prefix);
        else if (property.name.getText() === 'routes') readTable(valueOf(value) ?? value!, prefix);
      }
      return;
    }
    if (factory === undefined) return leaveOut(given);
    const [first, second] = (node as ts.CallExpression).arguments;
    if (GUARDED.includes(factory)) {
      found.isGuarded = true;
      return void ofDevice.push(...(PARTS[onBoard(factory) ?? ''] ?? []));
    }
    if (factory !== 'group' && factory !== 'resource') return PARTS[factory]?.forEach((route) => add(route, prefix));
    const path = checker.getTypeAtLocation(first);
    if (!path.isStringLiteral()) leaveOut(given);
    else if (factory === 'group') readPlugin(second, prefix + path.value);
    else readResource(node as ts.CallExpression, path.value, prefix);
  }

  const served: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    const filled = filledBy(node);
    if (filled) filledLater.add(declarationOf(filled));
    if (factoryOf(node) === 'serve') served.push((node as ts.CallExpression).arguments[0]);
    ts.forEachChild(node, visit);
  };
  for (const file of program.getSourceFiles())
    if (!file.isDeclarationFile && (!isFirmware(file) || resolve(file.fileName) === entry)) visit(file);
  for (const options of served) readPlugin(options, '');
  // As on the board, these give way to the app's.
  found.routes.push(...ofDevice.filter(({ key }) => !found.routes.some((own) => own.key === key)));
  return found;
}

/** The table or list that a node adds to. */
function filledBy(node: ts.Node): ts.Node | undefined {
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken)
    return ts.isElementAccessExpression(node.left) ? node.left.expression : undefined;
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return undefined;
  if (node.expression.getText() === 'Object.assign') return node.arguments[0];
  return /^(push|unshift)$/.test(node.expression.name.text) ? node.expression.expression : undefined;
}
