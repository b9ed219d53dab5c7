/** Stand-ins for the globals that take a string for characters. The build rewrites the app's calls to use them. */
import { encodePercent } from '../../firmware/text/encode';
import { decodePercent } from '../../firmware/http/percent';

export { fromBase64, parseJson, toBase64, toJson } from '../../firmware/platform';

export function decodeComponent(text: string): string {
  return decodePercent(text);
}

export function encodeComponent(text: string): string {
  return encodePercent(`${text}`, "[^0-9A-Za-z_.!~*'()-]");
}
