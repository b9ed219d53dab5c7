/**
 * A plug-in of typescript-to-lua that compiles an app's statements and operators, so that they mean what they mean in
 * JavaScript. The firmware is written with Lua in mind, and is left to the compiler's own, leaner output.
 */
import ts from 'typescript';
import tstl from 'typescript-to-lua';
import { step } from './assignments';
import { called, created, tagged } from './calls';
import { chained, standIns } from './chains';
import { classDeclaration, classValue, newTarget, superValue } from './classes';
import { condition, conditional } from './conditions';
import { binaryValue, deleted, discarded, handedOn, member, typeName, unaryValue, voided } from './expressions';
import { awaited, functionDeclaration, functionValue, yielded } from './functions';
import { block, breakable, jump, returned, tried } from './jumps';
import { array, object, spread } from './literals';
import { doLoop, eachLoop, forLoop, labelled, whileLoop } from './loops';
import { collect, nil, refuse, scoped, when, type Context, type Statements } from './lua';
import { isDeclared } from './members';
import { template } from './operators';
import { isFirmware, original } from './types';
import { enumeration, hoistedVars, variables } from './variables';

const Kind = ts.SyntaxKind;

/** The compiler has rewritten some statements, whose copies have no parents. */
function file(node: ts.SourceFile, context: Context): tstl.File {
  const source = original(node);
  const [result] = context.superTransformNode(ts.factory.updateSourceFile(node, source.statements)) as tstl.File[];
  result.statements.unshift(...hoistedVars(context, source));
  return result;
}

/** Code that asks `typeof window` first has a branch that cannot run here, and that is no fault. */
function isOfAnotherHost({ checker, sourceFile }: Context, node: ts.Identifier): boolean {
  if (!/^(window|document|navigator|self|global|process|module|exports|define)$/.test(node.text)) return false;
  const declaration = checker.getSymbolAtLocation(node)?.declarations?.[0];
  return (!declaration || isDeclared(declaration)) && sourceFile.text.includes(`typeof ${node.text}`);
}

function name(node: ts.Identifier, context: Context): tstl.Expression {
  const held = standIns.get(node);
  if (held) return held;
  if (node.text === 'arguments') refuse(node, 'Lua has no "arguments". Take (...values).');
  if (isOfAnotherHost(context, node)) return nil();
  const value = context.superTransformExpression(node);
  return node.pos < 0 ? value : handedOn(context, node, value);
}

function ifStatement(node: ts.IfStatement, context: Context): Statements {
  const test = condition(context, node.expression);
  const body = block(context, node.thenStatement);
  return [tstl.setNodeOriginal(when(test, body, node.elseStatement && block(context, node.elseStatement)), node)];
}

/** For a statement that declares nothing for those after it. */
const closed =
  <Node>(visit: (node: Node, context: Context) => Statements) =>
  (node: Node, context: Context) =>
    scoped(collect(context, () => visit(node, context)).flat());

const VISITORS: tstl.Visitors = {
  [Kind.SourceFile]: file,
  [Kind.Identifier]: name,
  [Kind.PropertyAccessExpression]: member,
  [Kind.ElementAccessExpression]: member,
  [Kind.CallExpression]: (node, context) => (ts.isOptionalChain(node) ? chained(context, node) : called(node, context)),
  [Kind.NewExpression]: created,
  [Kind.TaggedTemplateExpression]: tagged,
  [Kind.TemplateExpression]: template,
  [Kind.BinaryExpression]: binaryValue,
  [Kind.ConditionalExpression]: conditional,
  [Kind.PrefixUnaryExpression]: unaryValue,
  [Kind.PostfixUnaryExpression]: (node, context) => step(context, node, true),
  [Kind.TypeOfExpression]: typeName,
  [Kind.DeleteExpression]: deleted,
  [Kind.VoidExpression]: voided,
  [Kind.AwaitExpression]: awaited,
  [Kind.YieldExpression]: yielded,
  [Kind.ObjectLiteralExpression]: object,
  [Kind.ArrayLiteralExpression]: array,
  [Kind.OmittedExpression]: () => nil(),
  [Kind.SpreadElement]: spread,
  [Kind.ArrowFunction]: functionValue,
  [Kind.FunctionExpression]: functionValue,
  [Kind.MethodDeclaration]: functionValue,
  [Kind.FunctionDeclaration]: functionDeclaration,
  [Kind.ClassDeclaration]: classDeclaration,
  [Kind.ClassExpression]: classValue,
  [Kind.SuperKeyword]: superValue,
  [Kind.MetaProperty]: newTarget,
  [Kind.EnumDeclaration]: enumeration,
  [Kind.VariableStatement]: (node, context) => variables(context, node.declarationList),
  [Kind.ExpressionStatement]: (node, context) => discarded(context, node.expression),
  [Kind.IfStatement]: closed(ifStatement),
  [Kind.WhileStatement]: closed(whileLoop),
  [Kind.DoStatement]: closed(doLoop),
  [Kind.ForStatement]: closed(forLoop),
  [Kind.ForOfStatement]: closed(eachLoop),
  [Kind.ForInStatement]: closed(eachLoop),
  [Kind.LabeledStatement]: closed(labelled),
  [Kind.SwitchStatement]: closed((node, context) =>
    breakable(context, { ends: node }, () => context.superTransformStatements(node)),
  ),
  [Kind.BreakStatement]: jump,
  [Kind.ContinueStatement]: jump,
  [Kind.ReturnStatement]: returned,
  [Kind.TryStatement]: tried,
  [Kind.DebuggerStatement]: () => [],
};

type Visitor = (node: ts.Node, context: Context) => unknown;

export function compileSyntax(): tstl.Plugin {
  const inApp =
    (visit: Visitor): Visitor =>
    (node, context) => {
      if (!isFirmware(context.sourceFile)) return visit(node, context);
      return context.superTransformNode(node);
    };
  return {
    visitors: Object.fromEntries(Object.entries(VISITORS).map(([kind, visit]) => [kind, inApp(visit as Visitor)])),
  };
}
