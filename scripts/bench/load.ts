import { connect } from 'node:net';

export interface Load {
  port: number;
  /** The bytes of the nth request. */
  request(n: number): string;
  /** How the right reply to the nth request ends. */
  replyEnd(n: number): string;
  clients: number;
  seconds: number;
}

/** Requests a second from clients that each wait for their reply. They reconnect when the server says that it closes. */
export async function measure({ port, request, replyEnd, clients, seconds }: Load): Promise<number> {
  const start = performance.now();
  const end = start + seconds * 1000;
  let asked = 0;
  let answered = 0;

  const client = (done: () => void, fail: (error: Error) => void) => {
    let n = 0;
    let reply = '';
    const ask = () => socket.write(request((n = asked++)), 'latin1');
    const buffer = Buffer.allocUnsafe(1024);
    const callback = (size: number) => {
      reply += buffer.toString('latin1', 0, size);
      if (!reply.endsWith('}')) return true;
      answered++;
      if (!reply.startsWith('HTTP/1.1 200') || !reply.endsWith(replyEnd(n))) fail(new Error(`Wrong reply: ${reply}`));
      if (performance.now() >= end || reply.includes('Connection: close')) {
        socket.destroy();
        if (performance.now() >= end) done();
        else client(done, fail);
      } else ask();
      reply = '';
      return true;
    };
    const socket = connect({ port, host: '127.0.0.1', noDelay: true, onread: { buffer, callback } }).on('error', fail);
    ask();
  };

  await new Promise((resolve, reject) => {
    const watchdog = setTimeout(() => reject(new Error('The server stopped answering.')), (seconds + 10) * 1000);
    Promise.all(Array.from({ length: clients }, () => new Promise<void>(client)))
      .then(resolve, reject)
      .finally(() => clearTimeout(watchdog));
  });
  return answered / ((performance.now() - start) / 1000);
}
