import { listItems } from '../text/text';
import { after, cancel, matches, toNumber, type Timer } from '../platform';
import { clientError, type Layer, type ReplyState } from './call';
import type { ClientPlugin } from './types';

export interface CacheOptions {
  /** In milliseconds. A reply's own `max-age` may shorten it. */
  lifetime: number;
  /** By default 4. The oldest gives way. */
  entries?: number;
}

interface Entry {
  readonly _origin: string;
  readonly _key: string;
  readonly _reply: ReplyState;
  _timer?: Timer;
}

/** Answers a GET with the 200 that the same request got a short while ago. A write to that origin empties it. */
export function cache(options: CacheOptions): ClientPlugin {
  if (!(options.lifetime > 0)) throw clientError('usage', 'cache() needs a lifetime, in milliseconds');
  let entries: Entry[] = [];
  /** A reply to a GET that overlaps a write may be from before it. */
  let writes = 0;
  const drop = (isGone: (entry: Entry) => boolean): void => {
    for (const entry of entries) if (isGone(entry) && entry._timer) cancel(entry._timer);
    entries = entries.filter((entry) => !isGone(entry));
  };
  const forget = (origin: string): void => {
    writes++;
    drop((entry) => entry._origin === origin);
  };
  const keep = (entry: Entry, ms: number): void => {
    drop((old) => old._key === entry._key);
    entries.push(entry);
    entry._timer = after(ms, () => {
      entry._timer = undefined;
      drop((each) => each === entry);
    });
    if (entries.length > (options.entries ?? 4)) drop((each) => each === entries[0]);
  };

  const layer: Layer = {
    _send: (call, done, next) => {
      const origin = call._url._origin;
      if (!matches(call._method, '^GET$|^HEAD$|^OPTIONS$')) {
        forget(origin);
        return next(call, (reply) => {
          forget(origin);
          done(reply);
        });
      }
      if (call._method !== 'GET' || call._to || call._body !== undefined) return next(call, done);
      const key = `${origin}${call._url._target}\n${call._lines.join('\n')}`;
      for (const entry of entries) if (entry._key === key) return done(entry._reply);
      const writesBefore = writes;
      next(call, (reply) => {
        const isUsable = reply.status === 200 && reply._overLimit === undefined && writes === writesBefore;
        const ms = isUsable ? lifetimeOf(reply, options.lifetime) : 0;
        if (ms > 0) keep({ _origin: origin, _key: key, _reply: reply }, ms);
        done(reply);
      });
    },
  };
  return layer;
}

function lifetimeOf(reply: ReplyState, longest: number): number {
  let ms = longest;
  for (const item of listItems(reply.header('cache-control')?.toLowerCase())) {
    if (item === 'no-store' || item === 'no-cache') ms = 0;
    if (matches(item, '^max-age=[0-9]+$') && toNumber(item.substring(8)) < ms / 1000)
      ms = toNumber(item.substring(8)) * 1000;
  }
  return ms;
}
