import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { VirtualBoard } from '../board';

const FILES: Record<string, [file: string, type: string] | undefined> = {
  '/': ['panel.html', 'text/html'],
  '/panel.browser.js': ['panel.browser.js', 'text/javascript'],
};

export interface Panel {
  url: string;
  namePins(names: Record<number, string>): void;
  stop(): void;
}

const text = (bytes: string | undefined) => bytes && Buffer.from(bytes, 'latin1').toString();

/** Serves the simulator's own page on 127.0.0.1: on `port` if that is free, else on any. */
export async function startPanel(board: VirtualBoard, port: number): Promise<Panel> {
  const { pins, radio } = board.hardware;
  const watchers = new Set<ServerResponse>();
  let names: Record<number, string> = {};
  let isScheduled = false;

  const state = () => ({
    url: board.url,
    isOn: board.isOn,
    pins: pins.inUse().map((pin) => ({ ...pin, name: names[pin.pin] })),
    accessPoint: radio?.accessPoint,
    station: radio?.station && { ...radio.station, ssid: text(radio.station.ssid) },
    routers: radio?.routers.map(({ ssid, on }) => ({ ssid: text(ssid), on })) ?? [],
  });
  const publish = () => {
    if (isScheduled) return;
    isScheduled = true;
    setImmediate(() => {
      isScheduled = false;
      for (const watcher of watchers) watcher.write(`data: ${JSON.stringify(state())}\n\n`);
    });
  };
  board.on('power', publish);
  pins.on('change', publish);
  radio?.on('change', publish);

  /** `/power/0`, `/router/2/1`, `/pin/4/0.5` or `/pin/4/free`. Tells whether that was an order. */
  const act = async (path: string) => {
    const [, what, which, value] = path.split('/');
    const router = radio?.routers[Number(which)];
    const level = value === 'free' ? undefined : Number(value);
    const isLevel = level === undefined || (level >= 0 && level <= 1);
    if (what === 'power') await (which === '1' ? board.powerOn() : board.powerOff());
    else if (what === 'router' && router) radio.switchRouter(router, value === '1');
    else if (what === 'pin' && isLevel && pins.inUse().some(({ pin }) => `${pin}` === which))
      pins.apply(Number(which), level);
    else return false;
    return true;
  };

  // One order at a time, so that the power cannot come on while it is going off.
  let lastOrder = Promise.resolve(true);
  const serve = ({ method, url = '', headers: { host = '', origin } }: IncomingMessage, res: ServerResponse) => {
    const file = FILES[url];
    // It shows the board's password, and other sites have no business here.
    if (!/^(127\.0\.0\.1|localhost):\d+$/.test(host) || (origin ?? `http://${host}`) !== `http://${host}`) {
      res.writeHead(403).end();
    } else if (method === 'POST') {
      lastOrder = lastOrder.then(() => act(url)).catch(() => false);
      void lastOrder.then((done) => res.writeHead(done ? 204 : 400).end());
    } else if (url === '/events') {
      watchers.add(res.writeHead(200, { 'Content-Type': 'text/event-stream' }).on('close', () => watchers.delete(res)));
      publish();
    } else if (file) {
      res
        .writeHead(200, { 'Content-Type': `${file[1]}; charset=utf-8` })
        .end(readFileSync(new URL(file[0], import.meta.url)));
    } else {
      res.writeHead(404).end();
    }
  };

  const server = createServer(serve);
  const listen = (on: number) => once(server.listen(on, '127.0.0.1'), 'listening');
  await listen(port).catch(() => listen(0));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    namePins(given) {
      names = given;
      publish();
    },
    stop: () => server.close().closeAllConnections(),
  };
}
