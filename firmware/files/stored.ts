/** Files that the app keeps in flash. Their names are only ever hashed, so none can reach the board's settings. */
import type { Receiver } from '../bodies/receiver';
import type { FileRecord } from '../formats/records';
import { eraseSettings, loadSettings, saveSettings } from '../storage/settings';
import { reject, type RequestState, type ResponseState } from '../http/exchange';
import type { Request, Response } from '../http/types';
import { appendBlob, checksum, eraseBlob, fileNames, freeStorage, matches, readBlob, toJson } from '../platform';
import { checkUtf8 } from '../streams/utf8';
import { noSuchFile, sendContent, type Content } from './content';
import { checkPreconditions } from './preconditions';

export interface FileInfo {
  readonly name: string;
  readonly size: number;
}

const LONGEST_NAME = 255;
/** Flash is claimed in steps of at most this size. */
const STEP = 4096;
/** So that the board can always save its settings, and a step's record. */
const RESERVE = 2 * STEP;

/** The keys of the files that are being written. */
let writing: string[] = [];
/** Counts up, to tell downloads when to look whether their file is still the same. */
let changes = 0;
let isSwept = false;

interface Draft extends FileRecord {
  readonly _key: string;
}

interface StoredContent extends Content {
  readonly _file: FileRecord;
  _changes: number;
}

/**
 * A receiver that writes to a file. The old file stays whole until the new one is, whatever happens meanwhile.
 * `done` answers as a handler does; by default the reply is `{ name, size }`.
 *
 * @example
 * 'PUT /files/:name': [upload({ limit: 200_000 }), (req) => receive(req, toFile(req.param('name')))]
 */
export function toFile(name: string, done?: (file: FileInfo) => unknown): Receiver {
  let draft: Draft | undefined;
  return {
    start: (size) => void (draft = begin(name, size ?? 0)),
    piece: (bytes) => append(draft!, bytes),
    end: () => {
      const file = commit(draft!);
      draft = undefined;
      return done ? done(file) : file;
    },
    abort: () => {
      if (draft) letGo(draft, draft.slot);
      draft = undefined;
    },
  };
}

/** Answers with a file, by default as `application/octet-stream`, or with 404. It serves ranges, 304 and 412. */
export function sendFile(req: Request, res: Response, name: string, type?: string): void {
  const file = find(name);
  if (!file) {
    const reply = noSuchFile(req as RequestState, res as ResponseState);
    return reply === undefined || reply === res ? undefined : res.send(reply);
  }
  if (type !== undefined) res.header('Content-Type', type);
  const content: StoredContent = {
    _length: file.size,
    _tag: file.tag,
    _mediaType: 'application/octet-stream',
    _read: readUnchanged,
    _file: file,
    _changes: changes,
  };
  sendContent(req as RequestState, res.header('Cache-Control', 'no-cache') as ResponseState, content);
}

/**
 * Call it before a file is replaced or deleted. It answers 412 if the request's `If-Match` or `If-None-Match` forbids that.
 *
 * @example
 * 'DELETE /photo': (req) => { checkFile(req, 'photo'); return deleteFile('photo'); }
 */
export function checkFile(req: Request, name: string): void {
  const file = find(name);
  if (checkPreconditions(req, file && `"${file.tag}"`)) reject(412, 'If-None-Match names the file, which exists');
}

/** A file's bytes, or `length` of them from `at` on. Undefined if there is no such file. */
export function readFile(name: string, at?: number, length?: number): string | undefined {
  const file = find(name);
  if (!file) return undefined;
  const from = Math.max(0, at ?? 0);
  const wanted = Math.min(length ?? file.size, file.size - from);
  let bytes = '';
  while (bytes.length < wanted) {
    const piece = readBlob(blobName(checksum(name), file.slot), from + bytes.length, wanted - bytes.length);
    if (piece === undefined) throw `the file ${toJson(name)} is damaged`;
    bytes += piece;
  }
  return bytes;
}

/** Tells whether there was such a file. */
export function deleteFile(name: string): boolean {
  const file = find(name);
  if (!file) return false;
  changes++;
  eraseSettings(`file.${checksum(name)}`);
  eraseBlob(blobName(checksum(name), file.slot));
  return true;
}

/** In no particular order. */
export function listFiles(): FileInfo[] {
  const files: FileInfo[] = [];
  const keys: string[] = [];
  for (const recordFile of fileNames('^pinroute[.]file[.]')) {
    const key = recordFile.split('.')[2];
    const file = keys.indexOf(key) < 0 ? loadSettings(`file.${key}`) : undefined;
    keys.push(key);
    if (file) files.push({ name: file.name, size: file.size });
  }
  return files;
}

function blobName(key: string, slot: number): string {
  return `data.${key}.${slot}`;
}

function find(name: string): FileRecord | undefined {
  const file = loadSettings(`file.${checksum(name)}`);
  return file?.name === name ? file : undefined;
}

function begin(name: string, size: number): Draft {
  if (name === '' || name.length > LONGEST_NAME || matches(name, '[^ -~\\x80-\\xff]') || checkUtf8(0, name) !== 0) {
    reject(400, `a file's name is 1 to ${LONGEST_NAME} bytes of text`);
  }
  const key = checksum(name);
  const old = loadSettings(`file.${key}`);
  if (old && old.name !== name) reject(409, 'this name has the checksum of another file; choose another');
  if (writing.indexOf(key) >= 0) reject(409, 'this file is being written');
  if (!isSwept) sweep();
  needRoom(size);
  writing.push(key);
  return { name, size: 0, tag: '', slot: old ? 1 - old.slot : 0, _key: key };
}

/** Erases what a power cut has left of unfinished uploads and of replaced files. */
function sweep(): void {
  isSwept = true;
  for (const blob of fileNames('^data[.][0-9]+[.][01]$')) {
    const key = blob.split('.')[1];
    const file = loadSettings(`file.${key}`);
    if (!file || blobName(key, file.slot) !== blob) eraseBlob(blob);
  }
}

function needRoom(size: number): void {
  const room = Math.max(0, freeStorage() - RESERVE);
  if (size > room || room === 0) reject(507, `the board has room for ${room} more bytes`);
}

function append(draft: Draft, bytes: string): void {
  // Other uploads take room too.
  if ((draft.size % STEP) + bytes.length > STEP || draft.size % STEP === 0) needRoom(bytes.length);
  appendBlob(blobName(draft._key, draft.slot), draft.size, bytes);
  draft.size += bytes.length;
  draft.tag = checksum(draft.tag + bytes);
}

function commit(draft: Draft): FileInfo {
  changes++;
  saveSettings(`file.${draft._key}`, {
    name: draft.name,
    size: draft.size,
    tag: `${draft.tag}-${draft.size}`,
    slot: draft.slot,
  });
  letGo(draft, 1 - draft.slot);
  return { name: draft.name, size: draft.size };
}

function letGo(draft: Draft, unusedSlot: number): void {
  writing = writing.filter((key) => key !== draft._key);
  eraseBlob(blobName(draft._key, unusedSlot));
}

function readUnchanged(content: StoredContent, at: number, length: number): string | undefined {
  const file = content._file;
  if (content._changes !== changes) {
    const now = find(file.name);
    if (now?.tag !== file.tag || now.slot !== file.slot) return undefined;
    content._changes = changes;
  }
  return readBlob(blobName(checksum(file.name), file.slot), at, length);
}
