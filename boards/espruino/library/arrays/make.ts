/** What makes a new array, or a text, of others. */
import { asText } from '../operators/coercion';
import { listOf } from '../operators/iteration';
import { mapItems, mapWithoutHoles } from './visit';

type Change = (this: unknown, item: unknown, index: number) => unknown;

/** Of what can be walked, or has a length. */
export function arrayFrom(items: ArrayLike<unknown>, change?: Change, self?: unknown): unknown[] {
  const isList =
    typeof items === 'string' || (typeof items === 'object' && ('@@iterator' in items || items.length >= 0));
  const list = isList || (items ?? null) === null ? listOf(items) : [];
  return change === undefined ? list : mapWithoutHoles(list, (item, index) => change.call(self, item, index));
}

export function arrayOf(...items: unknown[]): unknown[] {
  return items;
}

/** Espruino's own stops at `undefined`, and closes up holes. */
export function concatItems(...parts: unknown[]): unknown[] {
  const all: unknown[] = [];
  parts.forEach((part) => {
    if (!Array.isArray(part)) return void all.push(part);
    const start = all.length;
    part.forEach((item, index) => (all[start + index] = item));
    if (all.length === start + part.length) return;
    all[start + part.length - 1] = 0;
    // It leaves the hole that is wanted.
    delete all[start + part.length - 1];
  });
  return all;
}

/** A level at a time, since a board has little stack. */
export function flatItems(list: unknown[], depth = 1): unknown[] {
  let flat = list.filter(() => true);
  for (; depth >= 1 && flat.some((item) => Array.isArray(item)); depth--) {
    const outer = flat;
    flat = [];
    outer.forEach(addTo(flat));
  }
  return flat;
}

function addTo(flat: unknown[]) {
  return (item: unknown) => (Array.isArray(item) ? item.forEach((inner) => flat.push(inner)) : flat.push(item));
}

export function flatMapItems(list: unknown[], change: Change, self?: unknown): unknown[] {
  return flatItems(mapItems(list, change, self));
}

/** Espruino's own writes fractions inexactly. */
export function joinItems(list: unknown[], separator?: string): string {
  const items: unknown[] = [].slice.call(list);
  return items.map((item) => asText(item ?? '')).join(separator);
}

export function itemsAsText(list: unknown[]): string {
  return joinItems(list);
}
