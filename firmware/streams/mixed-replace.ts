import { Pattern } from '../http/patterns';
import type { Response } from '../http/types';
import { matches } from '../platform';
import { endOutbox } from './outbox';
import { openWriter, put, type Writer, type WriterOptions } from './reply';

const BOUNDARY = 'pinroute-frame-7d1c9e4b';

export interface Frames extends Writer {
  /** Returns false, and skips this frame, if the client is slow or gone. */
  send(frame: string): boolean;
}

interface FramesState extends Frames {
  readonly _frameType: string;
}

/**
 * Starts a reply in which each frame takes the place of the last, as a camera's does.
 *
 * @example
 * 'GET /camera': (req, res) => mixedReplace(res, 'image/jpeg', { ready: (frames) => frames.send(capture()) })
 */
export function mixedReplace(res: Response, frameType: string, options?: WriterOptions<Frames>): Frames {
  if (matches(frameType, Pattern.NotFieldValue)) throw "a frame's type has a forbidden byte";
  const type = `multipart/x-mixed-replace; boundary=${BOUNDARY}`;
  res.header('Cache-Control', 'no-store');
  const frames = openWriter<FramesState>(res, type, { send, _frameType: frameType, _onStop: endOutbox }, options);
  put(frames, `--${BOUNDARY}\r\n`);
  return frames;
}

/** A browser shows a frame when it sees the next boundary, so that goes out with it. */
function send(this: FramesState, frame: string): boolean {
  if (!this.isOpen || this.isSlow()) return false;
  if (frame.indexOf(BOUNDARY) >= 0) throw 'a frame holds the boundary between frames';
  put(this, `Content-Type: ${this._frameType}\r\nContent-Length: ${frame.length}\r\n\r\n${frame}\r\n--${BOUNDARY}\r\n`);
  return this.isOpen;
}
