// Times the core inside the interpreter, with no network, and prints microseconds.
import { receive, release } from '../../../firmware/http/connection';
import { Phase, type ServerState } from '../../../firmware/http/exchange';
import { addRoute, findRoute } from '../../../firmware/http/router';
import { serve } from '../../../firmware/http/server';

declare function getTime(): number;
declare function print(line: string): void;

/** The best of several, since the others have had a share of the machine. */
function time(rounds: number, run: () => void): number {
  let best = Infinity;
  for (let tries = 0; tries < 15; tries++) {
    const start = getTime();
    for (let round = 0; round < rounds; round++) run();
    best = Math.min(best, getTime() - start);
  }
  return Math.round((best / rounds) * 1e6);
}

function matching(count: number, wanted: number): number {
  const root = {};
  for (let index = 1; index <= count; index++) addRoute(root, `GET /route${index}/:name`, [], undefined);
  const segments = ['GET ', `route${wanted}`, 'word'];
  return time(100, () => {
    if (!findRoute(root, segments, 1)) throw 'no match';
  });
}

const server = serve({ limits: { body: 65536 }, routes: { 'POST /': (req) => req.body().length } }) as ServerState;

function taking(size: number, pieceSize: number): number {
  const connection = server._connections[0];
  const piece = 'b'.repeat(pieceSize);
  return time(1, () => {
    let reply = '';
    const socket = { _owner: connection, write: (text: string) => (reply += text) };
    connection._socket = socket;
    connection._phase = Phase.Idle;
    receive.call(socket, `POST / HTTP/1.1\r\nHost: a\r\nContent-Length: ${size}\r\n\r\n`);
    for (let sent = 0; sent < size; sent += pieceSize) receive.call(socket, piece);
    if (!reply.endsWith(`\r\n${size}`)) throw reply;
    release(connection);
  });
}

const figures = {
  'the middle one of 10 and 100 routes': [10, 100].map((count) => matching(count, count / 2)),
  'the last of them': [10, 100].map((count) => matching(count, count)),
  'a body of 4, 16 and 64 KB': [4096, 16384, 65536].map((size) => taking(size, 512)),
  '4 KB in 16, 64 and 256 pieces': [256, 64, 16].map((pieceSize) => taking(4096, pieceSize)),
};
print(`figures ${JSON.stringify(figures)}`);
