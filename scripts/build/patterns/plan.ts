import { types as t, type NodePath } from '@babel/core';
import { UserError } from '../../user-error';
import { propertyName, type Program } from '../program';

/** A quick look, which spares most apps a slow one. */
export function mayHavePatterns(program: Program): boolean {
  let isFound = false;
  t.traverseFast(program.ast, (node) => {
    const isSign =
      t.isRegExpLiteral(node) ||
      t.isIdentifier(node, { name: 'RegExp' }) ||
      /^(match|matchAll|search)$/.test(propertyName(node)?.name ?? '');
    isFound ||= isSign && !program.isFrom(node, 'firmware', 'boards');
  });
  return isFound;
}

/** The changes that the app's regular expressions need. All are worked out first, since each hides what it replaces. */
export class Plan {
  private readonly changes: (() => void)[] = [];
  private readonly problems: string[] = [];

  constructor(
    readonly program: Program,
    private readonly engine: string,
  ) {}

  isApp = ({ node }: NodePath): boolean => !this.program.isFrom(node, 'firmware', 'boards');

  replace(path: NodePath, make: () => t.Expression): void {
    this.changes.push(() => path.replaceWith(Object.assign(make(), { loc: path.node.loc })));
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

  apply(): void {
    if (this.problems.length > 0) throw new UserError(this.problems.join('\n'));
    for (const change of this.changes) change();
  }
}
