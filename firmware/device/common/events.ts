/**
 * Server-sent events, with no queue. Each change gives its topic the next version, and a subscriber
 * only knows the last version it was sent. One that falls behind skips to each topic's present state.
 */
import { release, resume } from '../../http/connection';
import type { Connection, ResponseState, Source } from '../../http/exchange';
import type { Response } from '../../http/types';
import { after, every, type Timer } from '../../platform';

export interface Topic {
  _version?: number;
  /** The whole event, from `event()`. The heartbeat has none. */
  _event?: (this: void, topic: never) => string;
}

/** The page takes a longer silence to mean that the board is unreachable. */
const HEARTBEAT_MS = 5000;
/** Slots that subscribers leave for other requests. */
const SPARE_SLOTS = 3;

interface Subscriber extends Source {
  readonly _connection: Connection;
  _seen: number;
}

const topics: Topic[] = [];
let subscribers: Subscriber[] = [];
let version = 0;
let heartbeat: Topic | undefined;
let delivery: Timer | undefined;

export function event(name: string, json: string): string {
  return `event: ${name}\ndata: ${json}\n\n`;
}

/**
 * Subscribers hear of it in a turn of their own, so that whoever made the change neither waits nor pays for them.
 * @resident
 */
export function announce(topic: Topic): void {
  if (topic._version === undefined) topics.push(topic);
  topic._version = ++version;
  if (subscribers.length > 0) deliverSoon();
}

/** @resident */
function deliverSoon(): void {
  delivery ??= after(0, () => deliver());
}

function deliver(): void {
  delivery = undefined;
  dropGone();
  for (const subscriber of subscribers) resume(subscriber._connection);
}

function dropGone(): void {
  subscribers = subscribers.filter((subscriber) => subscriber._connection._source === subscriber);
}

export function hasSubscribers(): boolean {
  return subscribers.length > 0;
}

/** Answers `GET /events`. A new subscriber gets every topic first. */
export function subscribe(res: Response): void {
  const connection = (res as ResponseState)._connection;
  const subscriber: Subscriber = { _connection: connection, _seen: 0, _piece: nextEvent as Source['_piece'] };
  res.header('Content-Type', 'text/event-stream').header('Cache-Control', 'no-store');
  // Or else nginx holds the events back until its buffer is full.
  res.header('X-Accel-Buffering', 'no').send(subscriber);
  subscribers.push(subscriber);
  dropGone();
  // A phone that leaves does not say so. The oldest subscriber gives way, and reconnects if it is still there.
  if (subscribers.length > 1 && subscribers.length > connection._server._connections.length - SPARE_SLOTS) {
    release(subscribers[0]._connection);
  }
  if (!heartbeat) startHeartbeat();
}

function startHeartbeat(): void {
  heartbeat = {};
  every(HEARTBEAT_MS, beat);
}

function beat(): void {
  announce(heartbeat!);
}

function nextEvent(_index: number, subscriber: Subscriber): string | undefined {
  let next: Topic | undefined;
  for (const topic of topics) {
    if (topic._version! > subscriber._seen && (!next || topic._version! < next._version!)) next = topic;
  }
  if (!next) return undefined;
  subscriber._seen = next._version!;
  return next._event ? next._event(next as never) : event('ping', '1');
}
