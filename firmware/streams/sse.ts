import { replaceEach } from '../text/text';
import type { ResponseState } from '../http/exchange';
import { Pattern } from '../http/patterns';
import { isPending } from '../http/response';
import type { Response } from '../http/types';
import { every, matches, toJson } from '../platform';
import { endOutbox } from './outbox';
import { openWriter, put, type Writer, type WriterOptions, type WriterState } from './reply';

export interface EventStream extends Writer {
  /** The id of the last event that a reconnecting client has had. */
  readonly lastEventId: string | undefined;
  /** Sends a string as it is, and any other value as JSON. Returns false if the client is slow or gone. */
  send(data: unknown, options?: { event?: string; id?: string | number }): boolean;
}

export interface EventStreamOptions extends WriterOptions<EventStream> {
  /** Milliseconds for the client to wait before it reconnects. */
  retry?: number;
  /** Milliseconds between comments, which find a client that has vanished. By default 15,000; 0 for none. */
  heartbeat?: number;
}

/**
 * Starts a stream of server-sent events.
 *
 * @example
 * const events = eventStream(res, { close: () => clearInterval(timer) });
 * const timer = setInterval(() => events.send({ celsius: 21 }, { event: 'reading' }), 1000);
 */
export function eventStream(res: Response, options?: EventStreamOptions): EventStream {
  const lastEventId = isPending(res as ResponseState)
    ? (res as ResponseState)._request.header('last-event-id')
    : undefined;
  res.header('Cache-Control', 'no-store');
  const events = openWriter<EventStream>(res, 'text/event-stream', { send, lastEventId, _onStop: endOutbox }, options);
  if (options?.retry !== undefined) put(events, `${field('retry', Math.floor(options.retry))}\n`);
  if (events.isOpen && options?.heartbeat !== 0) startHeartbeat(events as never, options?.heartbeat ?? 15000);
  return events;
}

/** Apart, so that the timer does not keep the request alive. */
function startHeartbeat(events: WriterState, ms: number): void {
  events._timer = every(ms, () => {
    if (events._queue === '') put(events, ':\n\n');
  });
}

function send(this: Writer, data: unknown, options?: { event?: string; id?: string | number }): boolean {
  const text = typeof data === 'string' ? data : data === undefined ? '' : toJson(data);
  const lines = replaceEach(replaceEach(replaceEach(text, '\r\n', '\n'), '\r', '\n'), '\n', '\ndata: ');
  return put(this, `${field('event', options?.event)}${field('id', options?.id)}data: ${lines}\n\n`);
}

function field(name: string, value: string | number | undefined): string {
  if (value === undefined) return '';
  if (matches(`${value}`, Pattern.NotFieldValue)) throw `an event's ${name} has a forbidden byte`;
  return `${name}: ${value}\n`;
}
