/** Espruino's `DataView` reads and writes beyond its ends, and with an offset it reports the whole buffer's length. */
import { rangeError } from '../errors';

type View = DataView & Record<string, (...given: unknown[]) => unknown>;

export function newView(buffer: ArrayBuffer, offset = 0, length = buffer.byteLength - offset): DataView {
  if (offset < 0 || length < 0 || offset + length > buffer.byteLength) throw rangeError('Invalid range');
  const view = new DataView(buffer, offset, length);
  return view.byteLength === length ? view : Object.assign(view, { byteLength: length });
}

export function withinView(name: string, size: number) {
  return (view: View, at: number, value?: unknown, isLittleEndian?: boolean) => {
    if (at <= -1 || at + size >= view.byteLength + 1) throw rangeError('Offset is outside the bounds of the DataView');
    return view[name](at, value, isLittleEndian);
  };
}
