/** A board on the network. */
import { request, type IncomingMessage } from 'node:http';
import { stripVTControlCharacters } from 'node:util';
import { UserError } from '../user-error';

/** The reply to `GET /firmware`. */
export interface Running {
  board: string;
  port: number;
  program: string;
  state: 'running' | 'trial' | 'receiving' | 'restarting';
}

export interface Reply {
  status: number;
  /** Empty if the body is no JSON object. */
  fields: Record<string, unknown>;
  body: string;
}

interface Call {
  bytes?: string;
  progress?: (done: number) => void;
  /** In place of the URL's. */
  host?: string;
}

const ASK_MS = 5000;
/** The board may have to compact its flash, or add up a large file. */
const WRITE_MS = 60_000;
const PIECE = 1024;
/** An app's own route may answer with anything, and without end. */
const LONGEST_REPLY = 65_536;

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

  async send(method: string, path: string, bytes: string, progress: (done: number) => void): Promise<Running> {
    return interpret(await this.exchange(method, path, { bytes, progress }));
  }

  /** A refusal is a reply too. */
  get(path: string, host?: string): Promise<Reply> {
    return this.exchange('GET', path, { host });
  }

  /** `node:http`, since `fetch` can neither wait for 100 Continue nor tell of progress. */
  private async exchange(method: string, path: string, { bytes = '', progress, host }: Call): Promise<Reply> {
    const answer = await new Promise<Reply>((resolve, reject) => {
      const headers = {
        Authorization: `Bearer ${this.password}`,
        'Content-Length': bytes.length,
        ...(bytes && { Expect: '100-continue' }),
        ...(host && { Host: host }),
      };
      const sending = request(new URL(path, this.url), {
        method,
        headers,
        agent: false,
        timeout: bytes ? WRITE_MS : ASK_MS,
        signal: bytes ? undefined : AbortSignal.timeout(3 * ASK_MS),
      });
      const writeFrom = (at: number): void => {
        progress?.(Math.min(at, bytes.length));
        if (at >= bytes.length) sending.end();
        else sending.write(bytes.slice(at, at + PIECE), 'latin1', (error) => error ?? writeFrom(at + PIECE));
      };
      const lose = ({ code, message }: NodeJS.ErrnoException) =>
        reject(new Unreachable(`no answer (${code ?? message})`));
      sending.on('timeout', () => sending.destroy(new Error('timed out'))).on('error', lose);
      sending.on('response', (reply) =>
        read(reply)
          .then(resolve, lose)
          .finally(() => sending.destroy()),
      );
      if (bytes) sending.on('continue', () => writeFrom(0)).flushHeaders();
      else sending.end();
    });
    if (answer.status === 503) throw new Unreachable('the board is too busy');
    return answer;
  }
}

async function read(reply: IncomingMessage): Promise<Reply> {
  let body = '';
  for await (const piece of reply.setEncoding('utf8')) if ((body += piece as string).length > LONGEST_REPLY) break;
  const status = reply.statusCode!;
  try {
    return { status, body, fields: { ...(JSON.parse(body) as object) } };
  } catch {
    // Something else lives there.
    return { status, body, fields: {} };
  }
}

function interpret({ status, fields }: Reply): Running {
  if (status === 200 && typeof fields.program === 'string') return fields as unknown as Running;
  if (status === 401) throw new UserError('the password is wrong');
  if (status === 404 || typeof fields.error !== 'string')
    throw new UserError(`it takes no updates (${status}). Flash an app with updates() over USB once`);
  throw new UserError(stripVTControlCharacters(fields.error));
}
