// Turns the files of cases into apps. Each case becomes a statement of its own, on the line where it stood.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import ts from 'typescript';
import { ownPath } from '../../scripts/paths.ts';

const FOLDER = ownPath('test/language/cases');
const MARKS = ['only', 'refused', 'differs'];

const declared = (statement) => ts.isVariableStatement(statement) && statement.declarationList.declarations[0];
const isFor = (engines, tags) => engines.split(' ').some((engine) => tags.includes(engine));

async function readKind(name) {
  const file = join(FOLDER, name);
  const source = ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest, true);
  const { cases, ...marks } = await import(file);
  const list = source.statements.find((statement) => declared(statement).name?.text === 'cases');
  const lineOf = (position) => source.getLineAndCharacterOfPosition(position).line + 1;
  const kind = { name, source, list, ...marks };
  kind.cases = declared(list).initializer.properties.map((node) => ({
    kind,
    node,
    name: node.name.text,
    run: cases[node.name.text],
    symbol: `${name.replace(/\W/g, '_')}${lineOf(node.getStart())}`,
    lines: [lineOf(node.getStart()), lineOf(node.end)],
  }));
  return kind;
}

const names = readdirSync(FOLDER).filter((name) => new RegExp(process.env.KINDS ?? '').test(name));
const kinds = await Promise.all(names.map(readKind));

/** The cases for an engine that goes by these names, with what is said of them there. */
export function casesFor(tags) {
  return kinds
    .filter(({ only }) => !only || isFor(only, tags))
    .flatMap(({ cases }) => cases)
    .filter(({ name }) => new RegExp(process.env.CASES ?? '').test(name))
    .map((item) => ({
      ...item,
      isRefused: isFor(item.kind.refused?.[item.name] ?? '', tags),
      difference: Object.entries(item.kind.differs?.[item.name] ?? {}).find(([engines]) => isFor(engines, tags)),
    }));
}

function textWith({ source, list }, cases, folder) {
  const lineEnds = (from, to) => source.text.slice(from, to).replace(/[^\n]/g, '');
  const rewrite = (statement) => {
    if (MARKS.includes(declared(statement).name?.text)) return lineEnds(statement.pos, statement.end);
    if (ts.isImportDeclaration(statement)) {
      const moved = (_, path) => JSON.stringify(`./${relative(folder, resolve(dirname(source.fileName), path))}`);
      return statement.getFullText().replace(/'(\.[^']*)'(?=;$)/, moved);
    }
    if (statement !== list) return statement.getFullText();
    let [text, at] = ['', list.pos];
    for (const { node, symbol } of cases) {
      text += `${lineEnds(at, node.initializer.getStart())}export const ${symbol} = ${node.initializer.getText()};`;
      at = node.end;
    }
    return text + lineEnds(at, list.end);
  };
  return source.statements.map(rewrite).join('');
}

/** Writes an app in which `GET /3` gives the value of the fourth case, and returns its path. */
export function writeApp(folder, cases) {
  mkdirSync(folder, { recursive: true });
  const imports = [...new Set(cases.map(({ kind }) => kind))].map((kind) => {
    const own = cases.filter((item) => item.kind === kind);
    writeFileSync(join(folder, kind.name), textWith(kind, own, folder));
    return `import { ${own.map(({ symbol }) => symbol)} } from './${kind.name.replace(/\.ts$/, '')}';`;
  });
  const app = `
    import { serve } from 'pinroute';
    ${imports.join('\n')}
    const all: (() => unknown)[] = [];
    ${cases.map(({ symbol }) => `all.push(${symbol});`).join('\n')}
    serve({
      routes: {
        'GET /:index<int>': async (req) => {
          const run = all[req.param('index')];
          return { value: await run(), isDone: true };
        },
      },
    });`;
  writeFileSync(join(folder, 'app.ts'), app);
  return join(folder, 'app.ts');
}
