/** Raw requests to a board, since some of the checks are ones that no client would send. Strings are bytes. */
import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

export interface Reply {
  status: number;
  /** In lower case. */
  head: string;
  body: string;
}

const PATIENCE_MS = 15_000;

export class Line {
  private received = '';
  private isClosed = false;

  constructor(private readonly socket: Socket) {
    socket.setEncoding('latin1').on('data', (bytes: string) => (this.received += bytes));
    socket.on('error', () => undefined).on('close', () => (this.isClosed = true));
  }

  send(bytes: string): this {
    this.socket.write(bytes, 'latin1');
    return this;
  }

  async reply(hasBody = true): Promise<Reply> {
    const end = await this.until('no reply', () => this.received.indexOf('\r\n\r\n') + 1);
    const head = this.received.slice(0, end + 1).toLowerCase();
    const stop = end + 3 + (hasBody ? Number(/\ncontent-length: *(\d+)/.exec(head)?.[1] ?? 0) : 0);
    await this.until('only part of a reply', () => this.received.length >= stop);
    const body = this.received.slice(end + 3, stop);
    this.received = this.received.slice(stop);
    return { status: Number(/^http\/1\.1 (\d+)/.exec(head)?.[1]), head, body };
  }

  async hears(text: string): Promise<void> {
    await this.until(`no "${text}"`, () => this.received.includes(text));
  }

  async closes(): Promise<void> {
    await this.until('no close', () => this.isClosed);
  }

  close(): void {
    this.socket.destroy();
  }

  private async until<Value>(lack: string, condition: () => Value): Promise<Value> {
    for (const deadline = Date.now() + PATIENCE_MS; !condition(); await sleep(2)) {
      if (condition()) break;
      if (this.isClosed) throw new Error(`${lack} before the connection was closed`);
      if (Date.now() > deadline) throw new Error(`${lack} within ${PATIENCE_MS / 1000} s`);
    }
    return condition();
  }
}

export class Probe {
  private readonly lines: Line[] = [];

  constructor(
    readonly url: URL,
    readonly password: string | undefined,
  ) {}

  async open(port = Number(this.url.port || 80)): Promise<Line> {
    const socket = connect({ host: this.url.hostname.replace(/^\[|\]$/g, ''), port, noDelay: true });
    const line = new Line(socket);
    this.lines.push(line);
    await once(socket, 'connect', { signal: AbortSignal.timeout(PATIENCE_MS) });
    return line;
  }

  /** A head with Host and the password, unless `fields` has its own. An empty one of those is left out. */
  head(start: string, fields: Record<string, string> = {}): string {
    const all = { Host: this.url.host, Authorization: this.password ? `Bearer ${this.password}` : '', ...fields };
    const lines = Object.entries(all).flatMap(([name, value]) => (value ? `${name}: ${value}\r\n` : []));
    return `${start}${start.includes(' HTTP/') ? '' : ' HTTP/1.1'}\r\n${lines.join('')}\r\n`;
  }

  async ask(start: string, fields?: Record<string, string>, body = ''): Promise<Reply> {
    const line = await this.open();
    return line
      .send(this.head(start, fields) + body)
      .reply()
      .finally(() => line.close());
  }

  closeAll(): void {
    for (const line of this.lines.splice(0)) line.close();
  }
}
