import { log } from '../platform';

/** Takes a body in pieces. After `start`, it gets either `end` or `abort`; or `abort` if `end` throws. */
export interface Receiver {
  /** Called first, with the size if the client has told it. */
  start?: (this: void, size: number | undefined) => void;
  piece: (this: void, bytes: string) => void;
  /** The body is whole. It answers as a handler does. */
  end: (this: void) => unknown;
  /** The client has gone, the body is malformed or too large, or a reply has gone out early. */
  abort?: (this: void) => void;
}

export function abortReceiver(receiver: Receiver): void {
  try {
    receiver.abort?.();
  } catch (error) {
    log(`pinroute: a receiver's abort failed: ${error as string}`);
  }
}
