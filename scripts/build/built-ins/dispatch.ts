/** Where the receiver's kind is not known, a small function looks at it at run time. */
import { template, types as t } from '@babel/core';
import { standInOf, type Gate } from './gate';
import type { Choice } from './table';

export interface Form {
  /** Of the arguments. Absent if they are spread. */
  count?: number;
  /** As in `a.name?.()`. */
  isOptional?: boolean;
  /** The arguments come in one array. */
  inList?: boolean;
}

/** It calls the stand-in for the receiver's kind, or else the receiver's own method. */
export function dispatcher(gate: Gate, name: string, choices: Map<string, Choice>, form: Form): t.Identifier {
  const params = form.count === undefined ? ['...rest'] : Array.from({ length: form.count }, (_, index) => `a${index}`);
  const own = `self.${name}${form.isOptional ? '?.' : ''}(${form.inList ? '...' : ''}${params.join()})`;
  const all = ['self', ...params].join();
  const standIns: Record<string, t.Expression> = {};
  const branches = [...choices].flatMap(([kind, choice]) => {
    const standIn = standInOf(choice);
    if (standIn) standIns[kind] = standIn;
    // Only `Object` could take in another kind.
    if (!standIn && !standInOf(choices.get('Object'))) return [];
    return `${gate.tables.methods.get(kind)!.test} ? ${standIn ? `%%${kind}%%(${all})` : own} : `;
  });
  const source = `(${all}) { return ${branches.join('')}${own}; }`;
  const key = source + JSON.stringify(standIns);
  if (!gate.functions.has(key)) {
    const make = template.statement(`function __pinroute_${name}${gate.functions.size}${source}`);
    gate.functions.set(key, make(standIns) as t.FunctionDeclaration);
  }
  return t.cloneNode(gate.functions.get(key)!.id!);
}
