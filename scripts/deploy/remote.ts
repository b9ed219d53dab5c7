/** A board on the network. */
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { stripVTControlCharacters } from 'node:util';
import { UserError } from '../user-error';

/** The reply to `GET /firmware`. */
export interface Running {
  board: string;
  port: number;
  program: string;
  state: 'running' | 'trial' | 'receiving' | 'restarting';
}

const ASK_MS = 5000;
/** The board may have to compact its flash, or add up a large file. */
const WRITE_MS = 60_000;
const PIECE = 1024;

export function urlOf(host: string): URL {
  const text = host.includes('://') ? host : `http://${host}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== 'http:' || url.pathname !== '/' || url.username || url.search) {
    throw new UserError(
      `"${host.replace(/[^/]*@/, '')}" is no board's address. Give a host, with its port if that is not 80: garage.local, 192.168.1.20:8080.`,
    );
  }
  return url;
}

export function passwordFrom(given: string | undefined): string | undefined {
  const password = given ?? (process.env.PINROUTE_PASSWORD || undefined);
  if (password !== undefined && !/^[ -~]+$/.test(password))
    throw new UserError("A board's password is printable ASCII.");
  return password;
}

/** There was no answer, as opposed to a refusal. */
export class Unreachable extends UserError {}

export class Remote {
  constructor(
    private readonly url: URL,
    private readonly password: string,
  ) {}

  describe(): Promise<Running> {
    return this.call('GET', '/firmware');
  }

  keep(program: string): Promise<Running> {
    return this.call('POST', `/firmware/keep?program=${program}`);
  }

  private async call(method: string, path: string): Promise<Running> {
    return this.send(method, path, '', () => undefined);
  }

  /** `node:http`, since `fetch` can neither wait for 100 Continue nor tell of progress. */
  send(method: string, path: string, bytes: string, progress: (done: number) => void): Promise<Running> {
    return new Promise((resolve, reject) => {
      const headers = {
        Authorization: `Bearer ${this.password}`,
        'Content-Length': bytes.length,
        ...(bytes && { Expect: '100-continue' }),
      };
      const sending = request(new URL(path, this.url), {
        method,
        headers,
        agent: false,
        timeout: bytes ? WRITE_MS : ASK_MS,
      });
      const writeFrom = (at: number): void => {
        progress(Math.min(at, bytes.length));
        if (at >= bytes.length) sending.end();
        else sending.write(bytes.slice(at, at + PIECE), 'latin1', (error) => error ?? writeFrom(at + PIECE));
      };
      const lose = ({ code, message }: NodeJS.ErrnoException) =>
        reject(new Unreachable(`no answer (${code ?? message})`));
      sending.on('timeout', () => sending.destroy(new Error('timed out'))).on('error', lose);
      sending.on('response', (reply) =>
        text(reply)
          .then((body) => interpret(reply.statusCode!, body), lose)
          .then((running) => running && resolve(running), reject)
          .finally(() => sending.destroy()),
      );
      if (bytes) sending.on('continue', () => writeFrom(0)).flushHeaders();
      else sending.end();
    });
  }
}

function interpret(status: number, body: string): Running {
  let reply: Partial<Running> & { error?: unknown } = {};
  try {
    reply = { ...(JSON.parse(body) as object) };
  } catch {
    // Something else lives there.
  }
  if (status === 200 && typeof reply.program === 'string') return reply as Running;
  if (status === 401) throw new UserError('the password is wrong');
  if (status === 503) throw new Unreachable('the board is too busy');
  if (status === 404 || typeof reply.error !== 'string')
    throw new UserError(`it takes no updates (${status}). Flash an app with updates() over USB once`);
  throw new UserError(stripVTControlCharacters(reply.error));
}
