import type { NodePath, types as t } from '@babel/core';
import { UserError } from '../../user-error';
import type { Program } from '../program';
import type { Use } from './literals';

/**
 * The changes that the app's regular expressions need. They are worked out before they are made, so that the app can
 * be bundled again with just the functions that they call.
 */
export class Plan {
  readonly shims = new Set<string>();
  private readonly names: t.Identifier[] = [];
  private readonly changes: (() => void)[] = [];
  private readonly problems: string[] = [];

  constructor(
    private readonly program: Program,
    private readonly engine: string,
  ) {}

  readonly use: Use = (name) => {
    this.shims.add(name);
    this.names.push({ type: 'Identifier', name });
    return this.names.at(-1)!;
  };

  isApp = ({ node }: NodePath): boolean => !this.program.isFrom(node, 'firmware', 'boards');

  later(change: () => void): void {
    this.changes.push(change);
  }

  replace(path: NodePath, make: () => t.Expression): void {
    this.later(() => path.replaceWith(Object.assign(make(), { loc: path.node.loc })));
  }

  /** Notes a SyntaxError as a refusal of this node. */
  attempt({ node }: NodePath, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      const why = error.message.replace(/^.*\/\w*: /s, '').replace(/^[A-Z]/, (first) => first.toLowerCase());
      this.problems.push(`${this.program.placeOf(node)}: ${this.engine} cannot run this regular expression: ${why}.`);
    }
  }

  apply(shim: Use): void {
    if (this.problems.length > 0) throw new UserError(this.problems.join('\n'));
    for (const node of this.names) node.name = shim(node.name).name;
    for (const change of this.changes) change();
  }
}
