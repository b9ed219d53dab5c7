// What each parser makes of some pieces, as one text that does not depend on where they were split.
import { createMultipartReader, endMultipart, readMultipart } from '../../firmware/bodies/multipart';
import { readReplyFraming, readStatusLine, statusOf } from '../../firmware/client/reply';
import { answerDns } from '../../firmware/device/wifi/dns';
import { initParser, parse } from '../../firmware/http/parser';
import { Stage, type Parser } from '../../firmware/http/parser-state';
import { parseJson, textAt } from '../../firmware/platform';
import { readFrames, type FrameReader } from '../../firmware/streams/frames';

const LIMITS = { connections: 0, buffer: 256, target: 100, head: 600, body: 300 };
const requests = initParser({}, LIMITS);
let isUnframed = false;
const replies = initParser(
  {
    _readStatusLine: readStatusLine,
    _readReplyFraming: (parser: Parser, from: number, to: number) => {
      isUnframed = readReplyFraming(parser, from, to, false);
    },
  },
  LIMITS,
);

/** Each whole message as `name|body`, and then a refusal's status. */
function readMessages(parser: Parser, pieces: string[], nameOf: (this: void) => string): string {
  let outcome = '';
  let body = '';
  parser._stage = Stage.Done;
  isUnframed = false;
  for (const piece of pieces) {
    for (let at = 0; at < piece.length;) {
      const from = at;
      const stage = parser._stage as Stage;
      at = parse(parser, piece, at);
      const now = parser._stage as Stage;
      if (stage === Stage.Body || stage === Stage.ChunkData) body += piece.substring(from, at);
      if (now >= Stage.Malformed) return `${outcome}${now}`;
      if (now === Stage.Done) {
        outcome += `${nameOf()}|${body}<end>`;
        body = '';
        if (!parser._keepAlive || isUnframed) return outcome;
      }
    }
  }
  return outcome;
}

function readAllFrames(pieces: string[], note: (this: void, text: string) => void): void {
  const reader: FrameReader = {
    _longestMessage: 300,
    _partial: '',
    _lead: 0,
    _mask: '',
    _messageSize: 0,
    _utf8: 0,
    _onData: (_reader, bytes, isBinary, isLast) => {
      message += bytes;
      if (!isLast) return;
      note(`${isBinary}:${message};`);
      message = '';
    },
    _onControl: (_reader, opcode, payload) => note(`${opcode}:${payload};`),
  };
  let message = '';
  for (const piece of pieces) for (let at = 0; at < piece.length;) at = readFrames(reader, piece, at);
}

function readParts(pieces: string[], note: (this: void, text: string) => void): void {
  let parts = '';
  const reader = createMultipartReader(
    'multipart/form-data; boundary=b-b',
    (part) => void (parts += `<${part.name}|${part.filename ?? ''}|${part.type ?? ''}>`),
    (bytes) => void (parts += bytes),
  );
  for (const piece of pieces) readMultipart(reader, piece);
  endMultipart(reader);
  note(parts);
}

export function judge(kind: string, pieces: string[]): string {
  if (kind === 'request') return readMessages(requests, pieces, () => textAt(requests._buffer, 0, requests._targetEnd));
  if (kind === 'reply') return readMessages(replies, pieces, () => `${statusOf(replies)}`);
  if (kind === 'dns') return answerDns(pieces.join('')) ?? 'none';
  let outcome = '';
  const note = (text: string) => void (outcome += text);
  try {
    if (kind === 'frames') readAllFrames(pieces, note);
    else if (kind === 'multipart') readParts(pieces, note);
    else parseJson(pieces.join(''));
  } catch (error) {
    if (kind === 'json') return 'refused';
    note((error as { _problem: string })._problem);
  }
  return outcome;
}
