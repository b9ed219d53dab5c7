/** JerryScript's own take each byte for a character of Latin-1, and so would damage UTF-8. */

const isSpace = (char: string) => char === ' ' || (char >= '\t' && char <= '\r');

export function trimmedAtStart(text: string): string {
  return text.replace(/^[\t-\r ]+/, '');
}

export function trimmedAtEnd(text: string): string {
  let end = text.length;
  while (isSpace(text[end - 1])) end--;
  return text.substring(0, end);
}

export function trimmed(text: string): string {
  return trimmedAtEnd(trimmedAtStart(text));
}

export function inUpperCase(text: string): string {
  return text.replace(/[\0-\x7f]+/g, (ascii) => ascii.toUpperCase());
}

export function inLowerCase(text: string): string {
  return text.replace(/[\0-\x7f]+/g, (ascii) => ascii.toLowerCase());
}
