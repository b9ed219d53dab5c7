/** The captive portal's name server (RFC 1035, RFC 6891). Every name has the access point's address, and nothing else. */

export const HEADER_SIZE = 12;
export const LONGEST_LABEL = 63;
const LONGEST_NAME = 255;

const enum Code {
  Ok = 0,
  FormatError = 1,
  NotImplemented = 4,
}

/** Bytes, since a literal would be text. */
export function bytes(values: number[]): string {
  let text = '';
  for (const value of values) text += String.fromCharCode(value);
  return text;
}

export function answerDns(query: string): string | undefined {
  // Answering an answer could start an endless exchange.
  const flags = query.charCodeAt(2);
  if (query.length < HEADER_SIZE || flags >= 128) return undefined;

  let end = HEADER_SIZE;
  while (query.charCodeAt(end) > 0 && query.charCodeAt(end) <= LONGEST_LABEL) end += query.charCodeAt(end) + 1;
  const isWhole = query[end] === '\0' && end + 5 <= query.length && end - HEADER_SIZE < LONGEST_NAME;
  const opcode = flags - (flags % 8);
  const code =
    opcode > 0 ? Code.NotImplemented : isWhole && query.substring(4, 6) === '\0\x01' ? Code.Ok : Code.FormatError;
  // An authoritative answer, with the query's opcode and its wish for recursion.
  const header = query.substring(0, 2) + bytes([132 + opcode + (flags % 2), 128 + code]);
  if (code !== Code.Ok) return header + bytes([0, 0, 0, 0, 0, 0, 0, 0]);

  end += 5;
  const hasEdns = query.length >= end + 11 && query.substring(end, end + 3) === '\0\0\x29';
  const isBadVersion = hasEdns && query.charCodeAt(end + 6) > 0;
  // Other types get an empty answer, which says that the name exists, so that the client goes on with IPv4.
  const wantsAddress = !isBadVersion && query.substring(end - 4, end) === '\0\x01\0\x01';
  return (
    header +
    bytes([0, 1, 0, wantsAddress ? 1 : 0, 0, 0, 0, hasEdns ? 1 : 0]) +
    query.substring(HEADER_SIZE, end) +
    // A lifetime of 0, so that no phone remembers this once it is on a true network.
    (wantsAddress ? bytes([192, HEADER_SIZE, 0, 1, 0, 1, 0, 0, 0, 0, 0, 4, 192, 168, 4, 1]) : '') +
    (hasEdns ? bytes([0, 0, 41, 2, 0, isBadVersion ? 1 : 0, 0, 0, 0, 0, 0]) : '')
  );
}
