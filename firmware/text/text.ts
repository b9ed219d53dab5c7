import { Byte } from '../http/patterns';

/** Not `trim`, which takes bytes of UTF-8 for blanks. */
export function trimBlanks(text: string): string {
  let from = 0;
  let to = text.length;
  while (from < to && text.charCodeAt(from) <= Byte.Space) from++;
  while (from < to && text.charCodeAt(to - 1) <= Byte.Space) to--;
  return text.substring(from, to);
}

/** The items of a header that is a list. */
export function listItems(value: string | undefined): string[] {
  return (value ?? '').split(',').map((item) => trimBlanks(item));
}

export function replaceEach(text: string, needle: string, replacement: string): string {
  return text.split(needle).join(replacement);
}

/** What follows the last `mark`, or all of the text. */
export function afterLast(text: string, mark: string): string {
  return text.split(mark).pop() ?? '';
}
