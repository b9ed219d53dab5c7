import { closeSync, existsSync, openSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import type { Receiver } from '../../firmware/bodies/receiver';
import type { ClientError } from '../../firmware/client';
import type { Layer } from '../../firmware/client/call';
import { loadFirmware } from '../request/firmware';
import { bodyFrom, headersFrom, pluginsFrom, toBytes, type Flags } from '../request/options';
import { UserError } from '../user-error';

const EXIT_CODES: Record<ClientError['kind'], number> = {
  usage: 1,
  redirect: 3,
  dns: 6,
  connection: 7,
  timeout: 8,
  protocol: 9,
  tls: 10,
  limit: 11,
  seal: 12,
};

const print = (bytes: string) => void process.stdout.write(bytes, 'latin1');
const tell = (bytes: string) => void process.stderr.write(`${bytes}\n`, 'latin1');

export async function run(first: string, second: string | undefined, flags: Flags): Promise<void> {
  // Its reader has had enough.
  process.stdout.on('error', () => process.exit(0));
  const address = toBytes(second ?? first);
  const firmware = await loadFirmware();
  try {
    const body = bodyFrom(flags, firmware);
    const method = second === undefined ? (body === undefined ? 'GET' : 'POST') : first.toUpperCase();
    const use = [...pluginsFrom(flags, firmware), ...(flags.verbose ? [showHeads] : [])];
    const timeout = Math.ceil(flags.timeout * 1000);
    const reply = await firmware
      .client({ use })
      .request(method, address.includes('://') ? address : `http://${address}`, {
        headers: headersFrom(flags),
        body,
        to: flags.output === undefined ? { piece: print, end: () => undefined } : intoFile(flags.output),
        timeout,
        connectTimeout: timeout,
        limit: Infinity,
        redirects: flags.follow ? 10 : 0,
        insecure: flags.insecure,
      });
    print(reply.body());
    if (reply.status >= 300)
      tell(`${reply.body().endsWith('\n') || reply.body() === '' ? '' : '\n'}status ${reply.status}`);
    process.exitCode = reply.status >= 300 ? Math.min(5, Math.floor(reply.status / 100)) : 0;
  } catch (error) {
    if (typeof error === 'string') throw new UserError(error);
    const { kind, message } = error as ClientError;
    if (!kind) throw error;
    tell(message);
    process.exitCode = EXIT_CODES[kind];
  }
  // A connection that is kept for reuse would hold the process up.
  process.stdout.write('', () => process.stderr.write('', () => process.exit()));
}

/** A reply that fails leaves an older file as it was. */
function intoFile(path: string): Receiver {
  const draft = existsSync(path) && !statSync(path).isFile() ? path : `${path}.${process.pid}.part`;
  // Before the request, which may do something.
  const fd = openSync(draft, 'w');
  if (draft !== path) process.on('exit', () => rmSync(draft, { force: true })).on('SIGINT', () => process.exit(130));
  return {
    piece: (bytes) => writeFileSync(fd, bytes, 'latin1'),
    end: () => {
      closeSync(fd);
      if (draft !== path) renameSync(draft, path);
    },
  };
}

const showHeads: Layer = {
  _send(call, done, next) {
    const lines = call._lines.map((line) => line.replace(/^(authorization: \S+ ).*/i, '$1...'));
    for (const line of [`${call._method} ${call._url._origin}${call._url._target}`, ...lines]) tell(`> ${line}`);
    next(call, (reply) => {
      for (const line of reply._head.trimEnd().split('\r\n')) tell(`< ${line}`);
      done(reply);
    });
  },
};
