/** A plug-in of typescript-to-lua that gives each failure a place in the source, and lets the build find the others. */
import ts from 'typescript';
import type tstl from 'typescript-to-lua';
import { UserError } from '../../user-error';
import { placeOfNode, type Context } from './syntax/lua';

const Kind = ts.SyntaxKind;
const DECLARATIONS = [Kind.FunctionDeclaration, Kind.ClassDeclaration, Kind.EnumDeclaration, Kind.ModuleDeclaration];
const WIRING = [Kind.ImportDeclaration, Kind.ImportEqualsDeclaration, Kind.ExportDeclaration, Kind.ExportAssignment];
const STATEMENTS = Array.from(
  { length: Kind.LastStatement - Kind.FirstStatement },
  (_, at) => Kind.FirstStatement + at,
);

/** The messages go to `faults`. */
export function noteFaults(faults: Set<string>): tstl.Plugin {
  const visitor = (node: ts.Statement, context: Context) => {
    const stacks = [context.scopeStack, context.precedingStatementsStack];
    const depths = stacks.map(({ length }) => length);
    try {
      return context.superTransformNode(node);
    } catch (error) {
      if (node.pos < 0) throw error;
      const { message } = error as Error;
      const place = placeOfNode(context.sourceFile, ts.getOriginalNode(node).getStart());
      faults.add(
        error instanceof UserError
          ? message
          : `${place}: This could not be compiled to Lua (${message}). Write it in another way.`,
      );
      stacks.forEach((stack, at) => (stack.length = depths[at]));
      return [];
    }
  };
  return { visitors: Object.fromEntries([...STATEMENTS, ...DECLARATIONS, ...WIRING].map((kind) => [kind, visitor])) };
}
