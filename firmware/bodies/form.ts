import { replaceEach } from '../text/text';
import { reject, type RequestState } from '../http/exchange';
import { decodePercent } from '../http/percent';
import type { Request } from '../http/types';
import { createMultipartReader, endMultipart, readMultipart, type Part } from './multipart';
import type { Receiver } from './receiver';

export type { Part };

export interface FormEntry extends Part {
  /** A field's value, or a file's bytes unless a receiver has taken them. */
  value: string;
}

export interface Form {
  /** In the order in which they were sent. */
  readonly entries: FormEntry[];
  /** The first value under that name. */
  get(name: string): string | undefined;
  all(name: string): string[];
}

export interface FormHandlers {
  /** Gives a file somewhere to go. One that gets no receiver is skipped. */
  file?: (this: void, part: Part) => Receiver | undefined;
  /** The form is whole, and so are its files. It answers as a handler does. */
  end: (this: void, form: Form) => unknown;
}

/** An entry costs memory however short it is, so a form may have one for each this many bytes of `limits.body`. */
const BYTES_PER_ENTRY = 32;

/**
 * Reads a URL-encoded or multipart form that fits `limits.body`.
 *
 * @example
 * 'POST /rooms': (req) => ({ chosen: form(req).all('room') })
 */
export function form(req: Request): Form {
  const receiver = readForm(req, { end: (whole) => whole }, true);
  receiver.piece(req.body());
  return receiver.end() as Form;
}

/**
 * A receiver for a form whose files are too large for memory. Their receivers get `end` only once the whole form
 * has come, so that a broken upload changes nothing.
 *
 * @example
 * receive(req, toForm(req, { file: () => toFile('photo.jpg'), end: (form) => ({ title: form.get('title') }) }));
 */
export function toForm(req: Request, handlers: FormHandlers): Receiver {
  return readForm(req, handlers, false);
}

interface FormState extends Form {
  readonly _mostBytes: number;
  _kept: number;
}

function readForm(req: Request, handlers: FormHandlers, keepsFiles: boolean): Receiver {
  const contentType = req.header('content-type') ?? 'application/x-www-form-urlencoded';
  const mostBytes = (req as RequestState)._connection._server._limits.body;
  const state: FormState = { entries: [], get, all, _mostBytes: mostBytes, _kept: 0 };
  if (contentType.toLowerCase().startsWith('multipart/form-data'))
    return readParts(state, contentType, handlers, keepsFiles);
  if (!contentType.toLowerCase().startsWith('application/x-www-form-urlencoded')) {
    reject(415, 'send a form, URL-encoded or as multipart/form-data');
  }
  let text = '';
  return {
    piece: (bytes) => {
      text += keep(state, bytes);
    },
    end: () => handlers.end(readPairs(state, replaceEach(text, '+', ' ') + '&')),
  };
}

function readPairs(state: FormState, text: string): Form {
  for (let from = 0, to = text.indexOf('&'); to >= 0; from = to + 1, to = text.indexOf('&', from)) {
    if (to === from) continue;
    const pair = text.substring(from, to);
    const equals = (pair + '=').indexOf('=');
    addEntry(state, {
      name: decodePercent(pair.substring(0, equals)),
      value: decodePercent(pair.substring(equals + 1)),
    });
  }
  return state;
}

function readParts(state: FormState, contentType: string, handlers: FormHandlers, keepsFiles: boolean): Receiver {
  const receivers: Receiver[] = [];
  let take: Receiver['piece'] | undefined;
  const onPart = (part: Part): void => {
    const entry = part as FormEntry;
    take = undefined;
    // A browser sends this for a file input in which nothing was chosen.
    if (part.filename === '') return;
    entry.value = '';
    keep(state, part.name + (part.filename ?? '') + (part.type ?? ''));
    addEntry(state, entry);
    if (part.filename === undefined || keepsFiles) take = (bytes) => void (entry.value += keep(state, bytes));
    else {
      const receiver = handlers.file?.(part);
      if (receiver) receivers.push(receiver);
      receiver?.start?.(undefined);
      take = receiver?.piece;
    }
  };
  const reader = createMultipartReader(contentType, onPart, (bytes) => take?.(bytes));
  return {
    piece: (bytes) => readMultipart(reader, bytes),
    end: () => {
      endMultipart(reader);
      for (; receivers.length > 0; receivers.shift()) receivers[0].end();
      return handlers.end(state);
    },
    abort: () => {
      for (const receiver of receivers) receiver.abort?.();
    },
  };
}

function keep(state: FormState, bytes: string): string {
  state._kept += bytes.length;
  if (state._kept > state._mostBytes) reject(413, "the form's fields are over limits.body");
  return bytes;
}

function addEntry(state: FormState, entry: FormEntry): void {
  const most = Math.ceil(state._mostBytes / BYTES_PER_ENTRY);
  if (state.entries.length >= most) reject(413, `the form has over ${most} fields; limits.body sets that`);
  state.entries.push(entry);
}

function get(this: Form, name: string): string | undefined {
  for (const entry of this.entries) if (entry.name === name) return entry.value;
  return undefined;
}

function all(this: Form, name: string): string[] {
  return this.entries.filter((entry) => entry.name === name).map((entry) => entry.value);
}
