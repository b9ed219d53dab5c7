/** What TypeScript knows of an expression in the bundle. */
import { types as t } from '@babel/core';
import { createRequire } from 'node:module';
import type TypeScript from 'typescript';
import { ownPath } from '../../paths';
import type { Program } from '../program';
import { appOptions } from '../ts-options';
import { sourceFinder } from './source-nodes';

/** What a value may be, apart from `null` and `undefined`. `bytes` is any typed array, and `object` has no `valueOf` of its own. */
export type Kind = 'number' | 'string' | 'boolean' | 'array' | 'bytes' | 'object' | 'unknown';

/** Stands for whatever the app, a package or pinroute declares. */
export const OWN = 'own';

export interface Declared {
  kindOf(node: t.Node): Kind;
  /** The same, for the items of an array. */
  kindOfItems(node: t.Node): Kind;
  /**
   * The interfaces that declare the member in `a.name`, such as `String`, `ReadonlyArray`, `Map` or `OWN`. A union
   * may have several. There are none if the type is `any`, or the file is not TypeScript.
   */
  ownersOf(member: t.MemberExpression | t.OptionalMemberExpression): string[];
}

const TYPED_ARRAY = /^(Uint|Int|Float)\d+(Clamped)?Array$/;
const isTyped = (file: string) =>
  /\.[cm]?tsx?$/.test(file) && !['firmware/', 'boards/'].some((folder) => file.startsWith(ownPath(folder)));

/** By `sources`, which the copies of a program share. */
const started = new WeakMap<string[], Declared>();

/** The compiler is slow to load, so that waits for the first question about the app's TypeScript. */
export function declaredIn(program: Program): Declared {
  const compilerFor = (node: t.Node) => {
    if (!isTyped(program.fileOf(node))) return undefined;
    if (!started.has(program.sources)) started.set(program.sources, start(program));
    return started.get(program.sources);
  };
  return {
    kindOf: (node) => compilerFor(node)?.kindOf(node) ?? 'unknown',
    kindOfItems: (node) => compilerFor(node)?.kindOfItems(node) ?? 'unknown',
    ownersOf: (member) => compilerFor(member.property)?.ownersOf(member) ?? [],
  };
}

function start(program: Program): Declared {
  const ts = createRequire(import.meta.url)('typescript') as typeof TypeScript;
  const options = appOptions(ts);
  const host = { ...ts.createCompilerHost(options), jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  const sources = ts.createProgram(program.sources.filter(isTyped), options, host);
  const checker = sources.getTypeChecker();
  const sourceOf = sourceFinder(ts, sources, program);

  const partsOf = (given: TypeScript.Type) => {
    const type = checker.getNonNullableType(checker.getBaseConstraintOfType(given) ?? given);
    return type.isUnion() ? type.types : [type];
  };

  function kindOfType(type: TypeScript.Type): Kind {
    if (type.flags & ts.TypeFlags.NumberLike) return 'number';
    if (type.flags & ts.TypeFlags.StringLike) return 'string';
    if (type.flags & ts.TypeFlags.BooleanLike) return 'boolean';
    if (!(type.flags & ts.TypeFlags.Object)) return 'unknown';
    if (checker.isArrayType(type) || checker.isTupleType(type)) return 'array';
    if (TYPED_ARRAY.test(type.getSymbol()?.name ?? '')) return 'bytes';
    const names = type.getProperties().map(({ name }) => name);
    const isBlank = names.length + checker.getIndexInfosOfType(type).length + type.getCallSignatures().length === 0;
    // A string fits `{}`, `ArrayLike` and `Iterable` too.
    return isBlank || names.some((name) => /^(length$|valueOf$|__@iterator)/.test(name)) ? 'unknown' : 'object';
  }

  function ownerOf(declaration: TypeScript.Declaration): string {
    const { parent } = declaration;
    const isStandard = sources.isSourceFileDefaultLibrary(declaration.getSourceFile());
    return isStandard && ts.isInterfaceDeclaration(parent) ? parent.name.text : OWN;
  }

  return {
    kindOf(node) {
      const found = sourceOf(node);
      const [first = 'unknown', ...others] = found ? partsOf(checker.getTypeAtLocation(found)).map(kindOfType) : [];
      return others.every((kind) => kind === first) ? first : 'unknown';
    },
    kindOfItems(node) {
      const found = sourceOf(node);
      const item = found && checker.getNonNullableType(checker.getTypeAtLocation(found)).getNumberIndexType();
      const [first = 'unknown', ...others] = item ? partsOf(item).map(kindOfType) : [];
      return others.every((kind) => kind === first) ? first : 'unknown';
    },
    ownersOf(member) {
      const found = sourceOf(member);
      if (!found || !ts.isPropertyAccessExpression(found)) return [];
      const owners = partsOf(checker.getTypeAtLocation(found.expression)).flatMap((part) => {
        const type = checker.getApparentType(part);
        const symbol = checker.getPropertyOfType(type, found.name.text);
        // A record's keys have no declaration.
        return symbol?.declarations?.map(ownerOf) ?? (symbol || type.getStringIndexType() ? [OWN] : []);
      });
      return [...new Set(owners)];
    },
  };
}
