// What a source file imports from its own project, in any form: types, re-exports and `import()` too.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import ts from 'typescript';

/** For each import by a relative path: the `file` that it leads to, and the `offset` of that path in the text. */
export function findImports(importer, text) {
  const source = ts.createSourceFile(importer, text, ts.ScriptTarget.Latest);
  const imports = [];
  const visit = (node) => {
    const path = pathIn(node);
    const file = path && ts.isStringLiteralLike(path) && locate(path.text, importer);
    if (file) imports.push({ file, offset: path.getStart(source) });
    ts.forEachChild(node, visit);
  };
  visit(source);
  return imports;
}

const known = new Map();

/** The files that one on disk imports. An editor keeps the linter running, so a changed file is read again. */
export function importsOnDisk(file) {
  const changed = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (changed === undefined) return [];
  if (known.get(file)?.changed !== changed) {
    known.set(file, { changed, files: findImports(file, readFileSync(file, 'utf8')).map((each) => each.file) });
  }
  return known.get(file).files;
}

function pathIn(node) {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isImportTypeNode(node)) return node.argument.literal;
  if (ts.isModuleDeclaration(node)) return node.name;
  if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) return node.arguments[0];
}

function locate(path, importer) {
  if (!path.startsWith('.')) return undefined;
  const stem = resolve(dirname(importer), path).replace(/\.[jt]s$/, '');
  return [`${stem}.ts`, `${stem}.js`, join(stem, 'index.ts'), join(stem, 'index.js')].find(existsSync);
}
