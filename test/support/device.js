// Helpers for the stock firmware, on a board whose clock and air the test controls.
import { readdirSync } from 'node:fs';
import { afterEach, beforeEach } from 'node:test';
import { loadBoard } from '../../scripts/boards.ts';
import { readProject } from '../../scripts/config/index.ts';
import { ownPath } from '../../scripts/paths.ts';
import { ask, Client, until, utf8, withBody } from './client.js';

export const GARAGE = readProject(ownPath('examples/garage/app.ts')).configFor(loadBoard('esp32'));
export const HOME = { ssid: 'Home', password: 'correct horse' };

/** The board's files whose names match, on any runtime. */
export function filesOf({ engine }) {
  const flash = engine.state ? { files: new Map(readdirSync(engine.state).map((name) => [name])) } : engine.flash;
  const each = (pattern, does) => engine.evaluate(`(s => s.list(${pattern}).map(n => ${does}))(require("Storage"))`);
  const names = (pattern) => [...flash.files.keys()].filter((name) => pattern.test(name));
  return {
    list: async (pattern) => (flash ? names(pattern) : await each(pattern, 'n')).sort(),
    read: async (pattern) =>
      flash ? names(pattern).map((name) => flash.files.get(name)) : each(pattern, '""+s.read(n)'),
    /** It shows to the program after a restart. */
    erase: async (pattern) =>
      flash ? names(pattern).forEach((name) => flash.erase(name)) : each(pattern, '+s.erase(n)'),
  };
}

export function device(running) {
  const clients = [];
  const tools = {
    radio: () => running.board.hardware.radio,
    pins: () => running.board.hardware.pins,
    advance: (seconds) => running.board.engine.advance(seconds * 1000),
    bearer: () => `Authorization: Bearer ${running.identity.password}`,

    /** The status, with the JSON of the reply as `data`. An object is sent as JSON. */
    async call(line, body = '', ...fields) {
      const text = utf8(typeof body === 'string' ? body : JSON.stringify(body));
      const response = await ask(running.board, withBody(...line.split(' '), text, ...fields));
      const isJson = response.headers['content-type'] === 'application/json';
      return { ...response, data: isJson ? JSON.parse(Buffer.from(response.body, 'latin1').toString()) : undefined };
    },
    link: async () => (await tools.call('GET /wifi', '', tools.bearer())).data,

    /** Has the board try a network, and waits until it is done with that. */
    async join(network) {
      const response = await tools.call('PUT /wifi', network, tools.bearer());
      await tools.advance(8);
      return response;
    },

    async subscribe(client) {
      client ??= await Client.open(running.board);
      clients.push(client.send(withBody('GET', '/events', '', tools.bearer())));
      client.events = (name) =>
        [...client.received.matchAll(/^event: (\w+)\ndata: (.*)\n\n/gm)].flatMap(([, event, data]) =>
          event === name ? JSON.parse(data) : [],
        );
      if (!client.socket.isPaused()) await until(() => client.events('wifi').length > 0);
      return client;
    },

    /** Each test starts on a board with no settings but its identity, and with one router in range. */
    startFresh() {
      beforeEach(async () => {
        await filesOf(running.board).erase(/wifi|pins/);
        Object.assign(tools.radio().faults, { silent: false, ignoresFixedAddress: false, startsNoAccessPoint: false });
        tools.radio().routers.length = 0;
        tools.home = tools.radio().addRouter(HOME);
        await running.board.powerCycle();
        await tools.advance(1);
        tools.pins().trace.length = running.log.length = 0;
      });
    },
  };
  afterEach(() => clients.splice(0).forEach((client) => client.close()));
  return tools;
}
