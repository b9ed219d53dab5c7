/** What the firmware calls in place of its own functions, once an app has values that those would get wrong. */
import { toJson } from '../../shims';
import { hasReadOddJson } from './read';
import { writeJson } from './write';

export function replyJson(value: unknown): string {
  return writeJson(value) ?? 'null';
}

/** For an app that can come by such values only from JSON. */
export function echoJson(value: unknown): string {
  return hasReadOddJson ? replyJson(value) : toJson(value);
}
