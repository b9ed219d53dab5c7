/** What the steps that judge globals and methods share. */
import { types as t, type NodePath } from '@babel/core';
import { supplied } from '../library';
import { propertyName, type Program } from '../program';
import type { Entry, Tables } from './lookup';
import { HOLES, LARGE_NUMBER, type Choice, type Use } from './table';

export type Call = NodePath<t.CallExpression | t.OptionalCallExpression | t.NewExpression>;
export type Member = NodePath<t.MemberExpression | t.OptionalMemberExpression>;
export type Report = (node: t.Node, problem: string) => unknown;

export class Gate {
  /** They wait until all is judged, since types are found by the nodes' places. */
  readonly rewrites: (() => void)[] = [];
  /** Functions to add to the program, by their source. */
  readonly functions = new Map<string, t.FunctionDeclaration>();
  readonly bootCalls = new Set<string>();
  /** The names that the app gives to properties of its own. */
  readonly defined = new Set<string>();
  /** The names and texts in the app's own code. */
  readonly words = new Set<string>();
  private readonly mentioned = new Map<RegExp, boolean>();
  private readonly probed = new Set<string>();

  constructor(
    readonly program: Program,
    readonly report: Report,
    readonly tables: Tables,
  ) {
    t.traverseFast(program.ast, (node) => {
      if (t.isUnaryExpression(node, { operator: 'typeof' }) && t.isIdentifier(node.argument))
        this.probed.add(program.fileOf(node) + node.argument.name);
      const target = t.isAssignmentExpression(node) ? node.left : t.isExpression(node) ? undefined : node;
      const name = target && nameOf(target);
      if (name) this.defined.add(name);
    });
    for (const statement of program.ast.program.body) {
      if (!program.isFrom(statement, 'firmware', 'boards')) t.traverseFast(statement, (node) => this.note(node));
    }
  }

  private note(node: t.Node): void {
    if (t.isIdentifier(node)) this.words.add(node.name);
    if (t.isStringLiteral(node)) this.words.add(node.value);
    if (t.isNumericLiteral(node) && node.value >= 2 ** 31) this.words.add(LARGE_NUMBER);
    if (makesHoles(node)) this.words.add(HOLES);
  }

  readonly mentions = (pattern: RegExp): boolean => {
    if (!this.mentioned.has(pattern))
      this.mentioned.set(
        pattern,
        [...this.words].some((word) => pattern.test(word)),
      );
    return this.mentioned.get(pattern)!;
  };

  mayHold(kind: string): boolean {
    const { sources } = this.tables.methods.get(kind)!;
    return !sources || this.mentions(sources);
  }

  /** A file that asks `typeof X` is trusted to do without X. */
  isProbed(node: t.Identifier): boolean {
    return this.probed.has(this.program.fileOf(node) + node.name);
  }

  /** Whether it is the firmware's or the bundler's. */
  isOwn(node: t.Node): boolean {
    return this.program.isFrom(node, 'firmware', 'boards') || this.program.fileOf(node) === '';
  }

  choose(entry: Entry, path: NodePath, role: Use['role'], args?: NodePath[]): Choice {
    if (entry.state === 'refused') return { refusal: entry.advice ?? '' };
    if (entry.state === 'native' || (entry.state === 'mended' && this.isOwn(path.node))) return undefined;
    if (typeof entry.standIn === 'string') return entry.standIn;
    const atBoot = (name: string) => void this.bootCalls.add(name);
    const isSpread = args?.some((each) => each.isSpreadElement());
    return entry.standIn({
      program: this.program,
      path,
      role,
      args: isSpread ? undefined : args,
      atBoot,
      mentions: this.mentions,
    });
  }

  refuse(node: t.Node, what: string, advice: string): void {
    this.report(node, `${this.tables.engine} has no ${what}. ${advice || 'Write a function of your own for it.'}`);
  }

  /** In place, so that the paths to it and through it stay good. */
  replace({ node }: NodePath, make: () => t.Node): void {
    this.rewrites.push(() => become(node, make()));
  }
}

export function become(node: t.Node, other: t.Node): void {
  const { loc, start, end } = node;
  for (const key of Object.keys(node)) Reflect.deleteProperty(node, key);
  Object.assign(node, other, { loc, start, end });
}

export const isRefusal = (choice: Choice): choice is { refusal: string } =>
  typeof choice === 'object' && 'refusal' in choice;

export const isListed = (choice: Choice): choice is { listed: string } =>
  typeof choice === 'object' && 'listed' in choice;

export function standInOf(choice: Choice): t.Expression | undefined {
  if (typeof choice === 'string') return supplied(choice);
  if (isListed(choice)) return supplied(choice.listed);
  return choice && 'type' in choice ? t.cloneNode(choice) : undefined;
}

function makesHoles(node: t.Node): boolean {
  if (t.isArrayExpression(node)) return node.elements.includes(null);
  if (t.isUnaryExpression(node, { operator: 'delete' })) return t.isMemberExpression(node.argument, { computed: true });
  if (t.isAssignmentExpression(node))
    return nameOf(node.left) === 'length' && !t.isNumericLiteral(node.right, { value: 0 });
  return (t.isCallExpression(node) || t.isNewExpression(node)) && t.isIdentifier(node.callee, { name: 'Array' });
}

export const isMember = (path: NodePath | null): path is Member =>
  !!path && (path.isMemberExpression() || path.isOptionalMemberExpression());

/** Of `a.name`, `a['name']`, `{ name: ... }` and `{ 'name': ... }`. */
export function nameOf(node: t.Node): string | undefined {
  const key = 'key' in node ? node.key : 'computed' in node && node.computed ? node.property : undefined;
  return t.isStringLiteral(key) ? key.value : propertyName(node)?.name;
}

/** The call or the `new` whose callee this is. */
export const callOf = (path: NodePath) => (path.key === 'callee' ? (path.parentPath as Call) : undefined);

/** The member expression whose object this is. */
export const memberOf = (path: NodePath) =>
  path.key === 'object' && isMember(path.parentPath) ? path.parentPath : undefined;

export const isAssigned = (path: NodePath) =>
  (path.key === 'left' && path.parentPath!.isAssignmentExpression()) ||
  path.parentPath!.isUnaryExpression({ operator: 'delete' });

/** Whether it is only asked whether there is such a thing. */
export function isProbe({ key, parentPath }: NodePath): boolean {
  if (parentPath!.isUnaryExpression()) return ['typeof', '!'].includes(parentPath.node.operator);
  return key === 'test' || (key === 'left' && parentPath!.isLogicalExpression());
}

export const callSupplied = (name: string, args: t.CallExpression['arguments']) =>
  t.callExpression(supplied(name), args);
