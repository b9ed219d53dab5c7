/** Reads one Lua module for the linker: what it names at its top level, and what each statement there uses. */
import luaparse, { type Expression, type Identifier, type Node, type Statement } from 'luaparse';
import { UserError } from '../../user-error';

export interface Source {
  text: string;
  /** Nothing in it runs unless something else uses what it defines. */
  isLibrary: boolean;
  /** `file:line:column` in what the text was made from. */
  placeOf(line: number, column: number): string;
}

/** A name at a module's top level. */
export interface Slot {
  /** Set for an import, and for what is exported again. */
  alias?: Import | Slot;
  /** The text of its value, if that is a literal. */
  literal?: string;
  writes: number;
  definitions: Piece[];
}

export interface Import {
  from: string;
  name: string;
}

interface Span {
  start: number;
  end: number;
}

export interface Reference extends Span {
  /** A string is a global's name, with its member if it has one: `math.floor`. */
  target: Slot | Import | string;
  /** It is called or indexed, so a literal in its place needs parentheses. */
  isPrefix: boolean;
  isCalled: boolean;
  /** How many functions it lies in. */
  depth: number;
  /** It takes the result of the `serve` that starts there, which can stand alone if nothing else uses the name. */
  callStart?: number;
  place: string;
}

/** A statement at the top level. */
export interface Piece extends Span {
  place: string;
  references: Reference[];
  edits: (Span & { text: string })[];
  /** The most locals that any of its functions has at once, and where. */
  mostLocals: { count: number; place: string };
  /** It is there for its effect, so it stays whether or not anything uses it. */
  isRoot: boolean;
  /** The function, if it is the declaration of one. */
  declares?: Slot;
}

export interface Module {
  source: Source;
  requires: string[];
  exports: Map<string, Slot>;
  slots: Map<string, Slot>;
  pieces: Piece[];
}

type Binding = { local: string } | { slot: Slot } | { namespace: string } | 'exports';
type Scope = Map<string, Binding>;

const spanOf = (node: Node): Span => {
  const [start, end] = (node as Node & { range: [number, number] }).range;
  return { start, end };
};
const newSlot = (alias?: Slot['alias']): Slot => ({ alias, writes: 0, definitions: [] });
/** Upper case, which none of NodeMCU's globals is at this length. */
const localName = (index: number) => String.fromCharCode(65 + (index % 26)) + (Math.floor(index / 26) || '');
/** A loop keeps three values that count as locals. */
const LOOP_STATE = 3;

function requiredBy(node: Node | undefined): string | undefined {
  if (node?.type !== 'CallExpression' || node.base.type !== 'Identifier' || node.base.name !== 'require')
    return undefined;
  return node.arguments[0]?.type === 'StringLiteral' ? node.arguments[0].raw.slice(1, -1) : undefined;
}

function isLiteral(node: Node | undefined): boolean {
  if (node?.type === 'UnaryExpression') return node.operator === '-' && node.argument.type === 'NumericLiteral';
  return node?.type === 'NumericLiteral' || node?.type === 'BooleanLiteral' || node?.type === 'StringLiteral';
}

function parse(source: Source): luaparse.Chunk {
  try {
    return luaparse.parse(source.text, { luaVersion: '5.3', ranges: true, locations: true });
  } catch (error) {
    const { line, column, message } = error as Error & { line?: number; column: number };
    if (line === undefined) throw error;
    throw new UserError(`${source.placeOf(line, column)}: This gave faulty Lua (${message}). Write it in another way.`);
  }
}

export function readModule(source: Source): Module {
  const chunk = parse(source);
  const module: Module = { source, requires: [], exports: new Map(), slots: new Map(), pieces: [] };
  const top: Scope = new Map();
  const placeOf = (node: Node) => source.placeOf(node.loc!.start.line, node.loc!.start.column);
  const exported = (name: string) => module.exports.get(name) ?? module.exports.set(name, newSlot()).get(name)!;
  const last = chunk.body.at(-1);
  const returned = last?.type === 'ReturnStatement' ? last.arguments[0] : undefined;

  let piece: Piece;
  let scopes = [top];
  /** Locals in scope: in all, and in the innermost function. */
  let named = 0;
  let active = 0;
  let functionDepth = 0;
  let callee: Node | undefined;

  const lookUp = (name: string) => scopes.findLast((scope) => scope.has(name))?.get(name);
  const bindingOf = (node: Node) => (node.type === 'Identifier' ? lookUp(node.name) : undefined);

  function targetOf(node: Node): Slot | Import | undefined {
    const own = bindingOf(node);
    if (typeof own === 'object' && 'slot' in own) return own.slot;
    if (node.type !== 'MemberExpression' || node.indexer !== '.') return undefined;
    const owner = bindingOf(node.base);
    if (owner === 'exports') return exported(node.identifier.name);
    return owner && 'namespace' in owner ? { from: owner.namespace, name: node.identifier.name } : undefined;
  }

  function count(locals: number, node: Node): void {
    active += locals;
    if (active > piece.mostLocals.count) piece.mostLocals = { count: active, place: placeOf(node) };
  }

  function declare(variable: Identifier): void {
    const local = localName(named++);
    scopes.at(-1)!.set(variable.name, { local });
    piece.edits.push({ ...spanOf(variable), text: local });
    count(1, variable);
  }

  function inScope(run: () => void): void {
    const before = [named, active];
    scopes = [...scopes, new Map()];
    run();
    scopes = scopes.slice(0, -1);
    [named, active] = before;
  }

  /** Assigning to a name, or to a field of it, outside any function is part of that name's definition. */
  function noteWrite(node: Node): void {
    let owner = node;
    while (!targetOf(owner) && (owner.type === 'MemberExpression' || owner.type === 'IndexExpression'))
      owner = owner.base;
    const slot = targetOf(owner);
    if (!slot || 'from' in slot) return;
    if (owner === node) slot.writes++;
    if (functionDepth === 0) slot.definitions.push(piece);
  }

  function refer(node: Node, target: Reference['target'], isPrefix: boolean): void {
    const isCalled = node === callee;
    piece.references.push({ ...spanOf(node), target, isPrefix, isCalled, depth: functionDepth, place: placeOf(node) });
  }

  function visitName(node: Identifier, isPrefix: boolean, member = ''): void {
    const binding = lookUp(node.name);
    if (!binding) refer(node, node.name + member, isPrefix);
    else if (typeof binding === 'object' && 'local' in binding)
      piece.edits.push({ ...spanOf(node), text: binding.local });
    else throw new UserError(`${placeOf(node)}: On Lua, a module is no value. Import and export each name by itself.`);
  }

  function visit(node: Node | null | undefined, isPrefix = false): void {
    if (!node) return;
    const target = targetOf(node);
    if (target) return refer(node, target, isPrefix);
    switch (node.type) {
      case 'Identifier':
        return visitName(node, isPrefix);
      case 'MemberExpression':
        if (node.base.type === 'Identifier' && !bindingOf(node.base))
          return visitName(node.base, true, `.${node.identifier.name}`);
        return visit(node.base, true);
      case 'CallExpression':
        callee = node.base;
        return visitChildren(node);
      case 'TableKeyString':
        return visit(node.value);
      case 'LabelStatement':
      case 'GotoStatement':
        return;
      case 'LocalStatement':
        node.init.forEach((value) => visit(value));
        return node.variables.forEach(declare);
      case 'AssignmentStatement':
        node.variables.forEach(noteWrite);
        return visitChildren(node);
      case 'FunctionDeclaration':
        return visitFunction(node);
      case 'ForNumericStatement':
      case 'ForGenericStatement':
        ('iterators' in node ? node.iterators : [node.start, node.end, node.step]).forEach((value) => visit(value));
        return inScope(() => {
          count(LOOP_STATE, node);
          ('variables' in node ? node.variables : [node.variable]).forEach(declare);
          node.body.forEach((statement) => visit(statement));
        });
      case 'RepeatStatement':
        return inScope(() => [...node.body, node.condition].forEach((child) => visit(child)));
      default:
        return 'body' in node ? inScope(() => visitChildren(node)) : visitChildren(node);
    }
  }

  function visitChildren(node: Node): void {
    for (const [key, value] of Object.entries(node)) {
      for (const child of [value as unknown].flat()) {
        if (typeof child === 'object' && child !== null && 'type' in child) visit(child as Node, key === 'base');
      }
    }
  }

  function visitFunction(node: luaparse.FunctionDeclaration): void {
    const isMethod = node.identifier?.type === 'MemberExpression' && node.identifier.indexer === ':';
    if (node.isLocal && scopes.length > 1) declare(node.identifier as Identifier);
    else if (node.identifier) {
      noteWrite(node.identifier);
      visit(node.identifier);
      // The name may become an item of an array, which only an assignment can take.
      const [{ start }, name] = [spanOf(node), spanOf(node.identifier)];
      if (!isMethod)
        piece.edits.push({ start, end: name.start, text: '' }, { start: name.end, end: name.end, text: '=function' });
    }
    inScope(() => {
      active = 0;
      functionDepth++;
      if (isMethod) scopes.at(-1)!.set('self', { local: 'self' });
      for (const parameter of node.parameters) if (parameter.type === 'Identifier') declare(parameter);
      node.body.forEach((statement) => visit(statement));
      functionDepth--;
    });
  }

  function bind(name: string, slot: Slot): void {
    top.set(name, { slot });
    module.slots.set(name, slot);
  }

  /** Tells whether the statement only ties modules together, and so leaves nothing to run. */
  function readWiring(statement: Statement): boolean {
    if (statement.type === 'ReturnStatement') return true;
    if (statement.type === 'DoStatement') {
      const [first] = statement.body;
      const exportsAgain = first?.type === 'LocalStatement' && requiredBy(first.init[0]) !== undefined;
      if (exportsAgain) statement.body.forEach(readStatement);
      return exportsAgain;
    }
    const isAssignment = statement.type === 'LocalStatement' || statement.type === 'AssignmentStatement';
    const value = isAssignment
      ? statement.init[0]
      : statement.type === 'CallStatement'
        ? statement.expression
        : undefined;
    const required = requiredBy(value);
    const imported = value?.type === 'MemberExpression' ? targetOf(value) : undefined;
    const alias = imported && 'from' in imported ? imported : undefined;
    if (required !== undefined) module.requires.push(required);
    if (statement.type === 'AssignmentStatement' && alias) {
      const [variable] = statement.variables;
      if (variable.type !== 'MemberExpression' || bindingOf(variable.base) !== 'exports') return false;
      exported(variable.identifier.name).alias = alias;
      return true;
    }
    if (statement.type !== 'LocalStatement') return required !== undefined;

    const { name } = statement.variables[0];
    if (required !== undefined) top.set(name, { namespace: required });
    else if (returned?.type === 'Identifier' && returned.name === name) top.set(name, 'exports');
    else if (alias) bind(name, newSlot(alias));
    else if (value) return false;
    else for (const variable of statement.variables) bind(variable.name, newSlot());
    return true;
  }

  function readStatement(statement: Statement): void {
    if (readWiring(statement)) return;
    const span = spanOf(statement);
    const place = placeOf(statement);
    piece = { ...span, place, references: [], edits: [], mostLocals: { count: 0, place }, isRoot: false };
    module.pieces.push(piece);
    for (const comment of (chunk.comments ?? []).map(spanOf)) {
      if (comment.start > span.start && comment.end < span.end) piece.edits.push({ ...comment, text: '' });
    }

    if (statement.type === 'FunctionDeclaration' && statement.isLocal)
      bind((statement.identifier as Identifier).name, newSlot());
    if (statement.type === 'LocalStatement') {
      piece.edits.push({ start: span.start, end: span.start + 'local '.length, text: '' });
      statement.init.forEach((value) => visit(value));
      for (const variable of statement.variables) {
        bind(variable.name, newSlot());
        noteWrite(variable);
        visit(variable);
      }
    } else visit(statement);

    const [variable, value]: (Expression | undefined)[] =
      'variables' in statement && 'init' in statement && statement.variables.length === 1
        ? [statement.variables[0], statement.init[0]]
        : [];
    const slot = variable && targetOf(variable);
    if (slot && !('from' in slot) && isLiteral(value))
      slot.literal = source.text.slice(spanOf(value!).start, spanOf(value!).end);
    if (slot && value?.type === 'CallExpression' && source.text.startsWith('serve(', spanOf(value).start))
      piece.references.find(({ start }) => start === spanOf(variable!).start)!.callStart = spanOf(value).start;
    const onlyDefines =
      statement.type === 'FunctionDeclaration' ? targetOf(statement.identifier!) : isLiteral(value) && slot;
    if (statement.type === 'FunctionDeclaration' && onlyDefines && !('from' in onlyDefines))
      piece.declares = onlyDefines;
    piece.isRoot = !source.isLibrary && !onlyDefines;
  }

  chunk.body.forEach(readStatement);
  if (returned?.type === 'TableConstructorExpression') {
    for (const field of returned.fields)
      if (field.type === 'TableKeyString') exported(field.key.name).alias = targetOf(field.value);
  }
  return module;
}
