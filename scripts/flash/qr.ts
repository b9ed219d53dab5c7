import { renderUnicodeCompact } from 'uqr';

const WHITE_ON_BLACK = '\x1b[97;40m';
const PLAIN = '\x1b[0m';

/** A code that a phone's camera takes for a network to join. Its blocks are the light parts. */
export function joiningCode(ssid: string, password: string): string {
  const escape = (text: string) => text.replace(/[\\;,:"]/g, '\\$&');
  const code = renderUnicodeCompact(`WIFI:T:WPA;S:${escape(ssid)};P:${escape(password)};;`, { border: 2 });
  return code.replace(/^.+$/gm, process.stdout.isTTY ? `  ${WHITE_ON_BLACK}$&${PLAIN}` : '  $&');
}
