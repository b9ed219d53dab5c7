import { findNodeAtLocation, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { readFileSync } from 'node:fs';
import { UserError } from '../user-error';

export interface JsonFile {
  value: unknown;
  /** `file:line` of the value at a path, or of the nearest one around it. */
  placeOf(path: string[]): string;
}

const ADVICE: Record<string, string | undefined> = {
  InvalidSymbol: 'This is not JSON. Names and text go in straight double quotes: "like this".',
  CommaExpected: 'A comma is missing before this.',
  ColonExpected: 'A colon is missing after the name.',
  ValueExpected: 'A value is missing.',
  PropertyNameExpected: 'A name in double quotes is missing.',
  CloseBraceExpected: 'A closing } is missing.',
  CloseBracketExpected: 'A closing ] is missing.',
  EndOfFileExpected: 'There is more after the last }.',
  UnexpectedEndOfString: 'A closing " is missing.',
  UnexpectedEndOfComment: 'A closing */ is missing.',
};

/** JSON as people save it: UTF-8 or UTF-16, with or without a byte-order mark, with comments and trailing commas. */
export function readJsonFile(file: string): JsonFile {
  return parseJsonFile(file, decode(file));
}

/** `file` only names the text in messages. */
export function parseJsonFile(file: string, given: string): JsonFile {
  // Text copied from a web page is often indented with no-break spaces.
  const text = given.replace(/\r\n?/g, '\n').replace(/^[ \t\u00a0]+|\u00a0+$/gm, '');
  const place = (offset: number) => `${file}:${text.slice(0, offset).split('\n').length}`;
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  if (errors.length > 0) {
    const code = printParseErrorCode(errors[0].error);
    throw new UserError(
      `${place(errors[0].offset)}: ${tree || text.trim() ? (ADVICE[code] ?? `This is not JSON (${code}).`) : 'The file is empty. Write {} in it, or delete it.'}`,
    );
  }

  const valueOf = (node: Node): unknown => {
    if (node.type === 'array') return node.children!.map(valueOf);
    if (node.type !== 'object') return node.value;
    const entries = new Map<string, unknown>();
    for (const [key, value] of node.children!.map(({ children }) => children!)) {
      const name = (key.value as string).normalize();
      if (entries.has(name))
        throw new UserError(`${place(key.offset)}: "${name}" is there twice. Remove or rename one.`);
      entries.set(name, valueOf(value));
    }
    return Object.fromEntries(entries);
  };
  const placeOf = (path: string[]): string => {
    const node = findNodeAtLocation(tree!, path);
    return node ? place((node.parent ?? node).offset) : placeOf(path.slice(0, -1));
  };
  return { value: valueOf(tree!), placeOf };
}

function decode(file: string): string {
  const bytes = readFileSync(file);
  // JSON starts with ASCII, so a zero byte tells UTF-16 even without a mark.
  const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  const encoding = isBigEndian ? 'utf-16be' : bytes[0] === 0xff || bytes[1] === 0 ? 'utf-16le' : 'utf-8';
  const text = new TextDecoder(encoding).decode(bytes);
  const fault = text.search(/[\ufffd\0]/);
  if (fault < 0) return text;
  throw new UserError(
    `${file}:${text.slice(0, fault).split('\n').length}: This is neither UTF-8 nor UTF-16. Save the file as UTF-8.`,
  );
}
