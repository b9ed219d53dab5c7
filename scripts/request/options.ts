/** Turns the flags of `pinroute request` into what the client takes. Its strings are bytes. */
import { lookup } from 'mime-types';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { ClientPlugin, RequestOptions } from '../../firmware/client';
import { UserError } from '../user-error';
import type { Firmware } from './firmware';

export interface Flags {
  header?: string[];
  json?: string;
  form?: string[];
  file?: string[];
  body?: string;
  basic?: string;
  digest?: string;
  bearer?: string;
  seal?: string;
  sealOwn?: string;
  sealPeer?: string;
  output?: string;
  timeout: number;
  follow: boolean;
  insecure?: boolean;
  verbose?: boolean;
}

export const toBytes = (text: string) => Buffer.from(text).toString('latin1');

/** The message does not repeat the text, which may be a password. */
function splitAt(mark: string, text: string, usage: string): [string, string] {
  const at = text.indexOf(mark);
  if (at < 1) throw new UserError(usage);
  return [text.slice(0, at), text.slice(at + 1)];
}

export function headersFrom({ header = [] }: Flags): Record<string, string> {
  const headers = new Map<string, [string, string]>();
  for (const line of header) {
    const [name, value] = splitAt(':', toBytes(line), '--header takes "Name: value".');
    const earlier = headers.get(name.toLowerCase())?.[1];
    const joint = name.toLowerCase() === 'cookie' ? '; ' : ', ';
    headers.set(name.toLowerCase(), [
      name,
      (earlier === undefined ? '' : earlier + joint) + value.replace(/^[ \t]+/, ''),
    ]);
  }
  return Object.fromEntries(headers.values());
}

export function bodyFrom({ json, form, file, body }: Flags, firmware: Firmware): RequestOptions['body'] {
  if ([json, form ?? file, body].filter((given) => given !== undefined).length > 1) {
    throw new UserError('Give one of --json, --body and a form.');
  }
  const typeOf = (path: string) => lookup(path) || 'application/octet-stream';
  if (body !== undefined) return { type: typeOf(body), bytes: readFileSync(body === '-' ? 0 : body, 'latin1') };
  if (json !== undefined) return { type: 'application/json', bytes: toBytes(checkedJson(json)) };

  const fields = (form ?? []).map((field) => splitAt('=', field, '--form takes name=value.'));
  if (!file) return form && { type: 'application/x-www-form-urlencoded', bytes: `${new URLSearchParams(fields)}` };
  return firmware.multipart([
    ...fields.map(([name, value]) => ({ name: toBytes(name), value: toBytes(value) })),
    ...file.map((given) => {
      const [name, path] = splitAt('=', given, '--file takes name=path.');
      return {
        name: toBytes(name),
        value: readFileSync(path, 'latin1'),
        filename: toBytes(basename(path)),
        type: typeOf(path),
      };
    }),
  ]);
}

function checkedJson(text: string): string {
  try {
    JSON.parse(text);
    return text;
  } catch (error) {
    throw new UserError(`--json is not valid: ${(error as Error).message}`);
  }
}

export function pluginsFrom(flags: Flags, firmware: Firmware): ClientPlugin[] {
  const { basic, digest, bearer, seal, sealOwn, sealPeer } = flags;
  if ([basic, digest, bearer].filter((given) => given !== undefined).length > 1) {
    throw new UserError('Give one of --basic, --digest and --bearer.');
  }
  if ((sealOwn === undefined) !== (sealPeer === undefined) || (seal !== undefined && sealOwn !== undefined)) {
    throw new UserError('Give either --seal, or both --seal-own and --seal-peer.');
  }
  const pair = (text: string) => splitAt(':', toBytes(text), 'Give the credentials as user:password.');
  const plugins = [firmware.cookieJar()];
  if (basic !== undefined) plugins.push(firmware.basic(...pair(basic)));
  if (digest !== undefined) plugins.push(firmware.digest(...pair(digest)));
  if (bearer !== undefined) plugins.push(firmware.bearer(toBytes(bearer)));
  if (seal !== undefined) plugins.push(firmware.seal(toBytes(seal)));
  if (sealOwn !== undefined) {
    const [own, peer] = [sealOwn, sealPeer!].map((path) => readFileSync(path, 'utf8'));
    plugins.push(firmware.seal(firmware.publicKeys({ own, peers: [peer] })));
  }
  return plugins;
}
