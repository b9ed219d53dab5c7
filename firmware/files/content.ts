/** Sends a file from flash, with validators and ranges (RFC 9110, sections 13 and 14). */
import { PIECE_SIZE } from '../constants';
import { release } from '../http/connection';
import type { Connection, Rejection, RequestState, ResponseState, Source } from '../http/exchange';
import { isPending } from '../http/response';
import { matches, toNumber } from '../platform';
import { checkPreconditions } from './preconditions';

export interface Content {
  readonly _length: number;
  readonly _tag: string;
  readonly _mediaType: string;
  /** From one to `length` bytes, or nothing if the file has changed meanwhile. */
  readonly _read: (this: void, content: never, at: number, length: number) => string | undefined;
}

interface Download extends Source {
  readonly _content: Content;
  readonly _connection: Connection;
  _at: number;
  readonly _end: number;
}

export function sendContent(req: RequestState, res: ResponseState, content: Content): void {
  const tag = `"${content._tag}"`;
  // A file that serves as an error page is always sent whole.
  const isPlainRead = res.statusCode === 200 && (req.method === 'GET' || req.method === 'HEAD');
  let range = [0, content._length];
  res._type ??= content._mediaType;
  res.header('X-Content-Type-Options', 'nosniff');
  if (isPlainRead) {
    const isKnown = checkPreconditions(req, tag);
    res.header('ETag', tag).header('Accept-Ranges', 'bytes');
    if (isKnown) return res.status(304).send();
    const wanted = req.method === 'GET' ? wantedRange(req, tag, content._length) : undefined;
    if (wanted) {
      range = wanted;
      res.status(206).header('Content-Range', `bytes ${range[0]}-${range[1] - 1}/${content._length}`);
    }
  }
  const download: Download = {
    _size: range[1] - range[0],
    _piece: nextPiece as Source['_piece'],
    _content: content,
    _connection: res._connection,
    _at: range[0],
    _end: range[1],
  };
  res.send(download);
}

/** `[from, to)`. Several ranges, or one that makes no sense, get the whole file, as they may. */
function wantedRange(req: RequestState, tag: string, size: number): number[] | undefined {
  const range = req.header('range')?.toLowerCase() ?? '';
  if (!matches(range, '^bytes=[0-9]+-[0-9]*$|^bytes=-[0-9]+$') || (req.header('if-range') ?? tag) !== tag)
    return undefined;
  const ends = range.substring('bytes='.length).split('-');
  const isSuffix = ends[0] === '';
  if (size === 0 || (!isSuffix && ends[1] !== '' && toNumber(ends[1]) < toNumber(ends[0]))) return undefined;
  const from = isSuffix ? size - atMost(ends[1], size) : atMost(ends[0], size);
  if (from === size) {
    const lines = `Content-Range: bytes */${size}\r\n`;
    throw { _status: 416, _problem: `the file has ${size} bytes`, _lines: lines } satisfies Rejection;
  }
  return [from, isSuffix || ends[1] === '' ? size : atMost(ends[1], size - 1) + 1];
}

function atMost(digits: string, most: number): number {
  return toNumber(digits) < most ? Math.floor(toNumber(digits)) : most;
}

function nextPiece(_index: number, download: Download): string | undefined {
  const left = download._end - download._at;
  if (left === 0) return '';
  const piece = download._content._read(
    download._content as never,
    download._at,
    left < PIECE_SIZE ? left : PIECE_SIZE,
  );
  // Cut short, the client knows that it has not got the file.
  if (piece === undefined) release(download._connection);
  else download._at += piece.length;
  return piece;
}

export function noSuchFile(req: RequestState, res: ResponseState): unknown {
  res.statusCode = 404;
  const attached = isPending(res) ? res._connection._attached : undefined;
  const notFound = attached && attached._missing;
  // That handler may ask for a missing file itself.
  if (attached) attached._missing = undefined;
  return notFound ? notFound(req, res) : { error: 'no such file' };
}
