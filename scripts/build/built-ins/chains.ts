/** A stand-in takes its receiver as an argument, which no `?.` could pass over. */
import { types as t, type NodePath } from '@babel/core';
import { become } from './gate';

type Link = t.OptionalMemberExpression | t.OptionalCallExpression;

const isLink = (node: t.Node): node is Link => t.isOptionalMemberExpression(node) || t.isOptionalCallExpression(node);
const below = (link: Link) => ('callee' in link ? link.callee : link.object);

/**
 * If the path is a link of a chain with `?.`, returns a rewrite that makes `a?.b.c()` into
 * `(held = a) == null ? undefined : held.b.c()`, and gives what the link has become.
 */
export function chainOpener(path: NodePath): () => t.Node {
  let top = path;
  while (isLink(top.node) && isLink(top.parent) && below(top.parent) === top.node) top = top.parentPath!;
  const [link, end] = [path.node, top.node];
  return () => {
    if (isLink(end)) opened.set(end, open(end, top));
    return opened.get(link) ?? link;
  };
}

/** The last link of a chain moves, since the tests take its place. */
const opened = new WeakMap<t.Node, t.Node>();

function open(end: Link, { scope }: NodePath): t.Node {
  const last = { ...end };
  const tests: t.Expression[] = [];
  const hold = (value: t.Expression) => {
    const name = scope.generateDeclaredUidIdentifier('held');
    return { name, assigned: t.assignmentExpression('=', t.cloneNode(name), value) };
  };
  const links: Link[] = [];
  for (let link: t.Node = last; isLink(link); link = below(link)) links.unshift(link);
  for (const link of links) {
    const inner = below(link);
    if (link.optional && 'callee' in link && t.isMemberExpression(inner) && !t.isSuper(inner.object)) {
      // It stays a call of a method, so that it can still be judged as one.
      const { name, assigned } = hold(inner.object);
      tests.push(t.memberExpression(assigned, t.cloneNode(inner.property), inner.computed));
      inner.object = name;
    } else if (link.optional) {
      const { name, assigned } = hold(inner);
      tests.push(assigned);
      Object.assign(link, 'callee' in link ? { callee: name } : { object: name });
    }
    Object.assign(link, { type: link.type.replace('Optional', ''), optional: undefined });
  }
  const passOver = (rest: t.Expression, test: t.Expression) =>
    t.conditionalExpression(t.binaryExpression('==', test, t.nullLiteral()), t.buildUndefinedNode(), rest);
  become(end, tests.reduceRight(passOver, last));
  return last;
}
