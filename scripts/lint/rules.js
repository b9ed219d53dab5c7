// ESLint rules that keep imports pointing one way.
import { relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findImports, importsOnDisk } from './imports.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const nameOf = (file) => relative(ROOT, file).replaceAll(sep, '/');

/** Reports each import for which `objectTo` has a message. */
function checkImports(context, objectTo) {
  return {
    Program() {
      for (const { file, offset } of findImports(context.filename, context.sourceCode.text)) {
        const message = objectTo(file);
        if (message) context.report({ loc: context.sourceCode.getLocFromIndex(offset), message });
      }
    },
  };
}

/** The table's entry that holds this file, with its floor. */
function roomOf(file, table) {
  const path = `${nameOf(file)}/`;
  return table
    .flatMap((names, floor) => names.map((name) => ({ name, floor })))
    .find(({ name }) => path.startsWith(`${name}/`));
}

const noFloor = (file) => `${nameOf(file)} is on no floor. Add its folder to FLOORS in eslint.config.js.`;

const floors = {
  meta: { schema: [{ type: 'array', items: { type: 'array', items: { type: 'string' } } }] },
  create(context) {
    const [table] = context.options;
    const here = roomOf(context.filename, table);
    if (!here) return { Program: (node) => context.report({ node, message: noFloor(context.filename) }) };
    return checkImports(context, (file) => {
      const there = roomOf(file, table);
      if (!there) return noFloor(file);
      if (there.name !== here.name && there.floor >= here.floor) {
        return `${here.name} may not import ${there.name}, which is not on a lower floor.`;
      }
    });
  },
};

/** The shortest chain of imports from one file to another, both included. */
function findWay(from, to) {
  const ways = new Map([[from, [from]]]);
  for (const [file, way] of ways) {
    if (file === to) return way;
    for (const next of importsOnDisk(file)) if (!ways.has(next)) ways.set(next, [...way, next]);
  }
}

const noCircles = {
  create: (context) =>
    checkImports(context, (file) => {
      const way = findWay(file, context.filename);
      return way && `This import leads in a circle: ${[context.filename, ...way].map(nameOf).join(' > ')}.`;
    }),
};

export const rules = { floors, 'no-circles': noCircles };
