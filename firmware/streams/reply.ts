/** What all streamed HTTP replies share. */
import type { ResponseState } from '../http/exchange';
import { isHttp10 } from '../http/request';
import type { Response } from '../http/types';
import { abort as abortOutbox, endOutbox, enqueue, isSlow as isOutboxSlow, openOutbox, type Outbox } from './outbox';

export interface Writer {
  /** False once it has ended, or the client has gone. */
  readonly isOpen: boolean;
  /** Whether the client has yet to take what was written before. */
  isSlow(): boolean;
  /** Ends the reply, after all that has been written. */
  end(): void;
  /** Closes the connection at once, so that the client can tell that the reply is not whole. */
  abort(): void;
}

export interface WriterOptions<Self> {
  /** Called at the start, and each time the client has taken all that was written. */
  ready?: (this: void, writer: Self) => void;
  /** Called once, when it has ended or the client has gone. */
  close?: (this: void, writer: Self) => void;
  /** A write while more bytes than this are waiting cuts the client off. By default `limits.body`. */
  buffer?: number;
}

export type WriterState = Writer & Outbox;

/** `own` has the members that are particular to this kind of reply. */
export function openWriter<Self extends Writer>(
  res: Response,
  type: string,
  own: Omit<Self, keyof Writer> & Pick<Outbox, '_onStop'>,
  options: WriterOptions<Self> | undefined,
): Self {
  const writer = own as unknown as { -readonly [Key in keyof WriterState]: WriterState[Key] };
  writer.isSlow = isSlow;
  writer.end = end;
  writer.abort = abort;
  writer._ready = options?.ready;
  writer._closed = options?.close;
  // HTTP/1.0 has no chunks, so there the reply ends with the connection.
  if (!isHttp10((res as ResponseState)._request)) writer._framing = 'Transfer-Encoding: chunked\r\n';
  openOutbox(res as ResponseState, writer, options?.buffer, type);
  return writer as unknown as Self;
}

/** Queues `bytes`, and tells whether it is good to write more. */
export function put(writer: Writer, bytes: string): boolean {
  enqueue(writer as WriterState, bytes);
  return writer.isOpen && !isOutboxSlow(writer as WriterState);
}

function isSlow(this: Writer): boolean {
  return isOutboxSlow(this as WriterState);
}

function end(this: Writer): void {
  endOutbox(this as WriterState);
}

function abort(this: Writer): void {
  abortOutbox(this as WriterState);
}
