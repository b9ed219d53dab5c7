/** The routes of the firmware's own plugins, whose handlers serve several each and so have no telling type. */
import type { Schema } from './schema';

export interface Route {
  key: string;
  summary?: string;
  /** By media type. Without them, nothing is known of the reply. */
  replies?: Record<string, Schema>;
  status?: number;
  body?: Record<string, Schema>;
  query?: string[];
}

export const json = (schema: Schema) => ({ 'application/json': schema });
const object = (properties: Record<string, Schema>, required = Object.keys(properties)) => ({
  type: 'object',
  properties,
  required,
});
const [text, number] = [{ type: 'string' }, { type: 'number' }];

const PIN = object(
  {
    pin: { type: 'integer' },
    name: text,
    mode: { enum: ['output', 'pwm', 'input', 'analog'] },
    value: number,
    count: number,
    autoOff: number,
    left: number,
    pending: number,
  },
  ['pin', 'name', 'mode', 'value'],
);
const PINS = json({ type: 'array', items: PIN });
const LEVEL = { ...number, minimum: 0, maximum: 1 };
const SET_PIN = { summary: 'Sets an output', body: json(object({ value: LEVEL })), replies: json(PIN) };
const LINK = object({ state: { enum: ['ap', 'joining', 'joined'] }, ssid: text, ip: text, error: text }, ['state']);
const NETWORK = object({ ssid: text, password: text, ip: text, gateway: text, netmask: text }, ['ssid']);
const NEARBY = object({ ssid: text, rssi: number, open: { type: 'boolean' } });
const PROGRAM = json(
  object({
    board: text,
    port: number,
    program: text,
    state: { enum: ['running', 'trial', 'receiving', 'restarting'] },
  }),
);
const STATUS: Route = {
  key: 'GET /status',
  summary: 'Version, board, uptime, memory and connections',
  replies: json(
    object({
      version: text,
      board: text,
      uptime: number,
      memory: object({ used: number, total: number }),
      connections: object({ open: number, limit: number }),
    }),
  ),
};
const CONFIG: Route = {
  key: 'GET /config',
  summary: 'The pinroute.json that the board was built with',
  replies: json(
    object(
      {
        format: number,
        board: text,
        hostname: text,
        hosts: { type: 'array', items: text },
        variables: number,
        pins: { type: 'object', additionalProperties: { type: 'object' } },
      },
      ['format', 'board'],
    ),
  ),
};

/** By the name of the function that makes the plugin. */
export const PARTS: Record<string, Route[] | undefined> = {
  gpio: [
    { key: 'GET /gpio', summary: 'Lists the pins', replies: PINS },
    {
      key: 'PUT /gpio',
      summary: 'Sets several outputs by their names, all or none',
      body: json({ type: 'object', additionalProperties: LEVEL }),
      replies: PINS,
    },
    { key: 'GET /gpio/:pin', summary: 'Reads a pin, by its name or number', replies: json(PIN) },
    { key: 'PUT /gpio/:pin', ...SET_PIN },
    { key: 'POST /gpio/:pin', ...SET_PIN },
    { key: 'DELETE /gpio/:pin', summary: 'Sets an output back to its initial value', replies: json(PIN) },
    { key: 'POST /gpio/:pin/toggle', summary: 'Flips an output', replies: json(PIN) },
    {
      key: 'POST /gpio/:pin/pulse',
      summary: 'Holds an output on for a time, or off with the value 0',
      body: json(object({ ms: number, value: LEVEL }, ['ms'])),
      replies: json(PIN),
    },
  ],
  wifi: [
    { key: 'GET /wifi', summary: "The board's place on the air", replies: json(LINK) },
    { key: 'PUT /wifi', summary: 'Tries a network', body: json(NETWORK), status: 202, replies: json(LINK) },
    { key: 'DELETE /wifi', summary: 'Forgets the network', replies: json(LINK) },
    { key: 'GET /wifi/scan', summary: 'Lists the networks in range', replies: json({ type: 'array', items: NEARBY }) },
  ],
  page: [
    { key: 'GET /', summary: "The board's page", replies: { 'text/html': text } },
    { key: 'POST /login', summary: "Sets the page's cookie", status: 204 },
    { key: 'POST /logout', summary: "Ends this browser's cookie", status: 204 },
    {
      key: 'PUT /password',
      summary: 'Sets a new password, given the present one, and ends every other cookie',
      body: json(object({ password: text })),
      status: 204,
    },
    { key: 'GET /events', summary: 'Changes of the pins and of Wi-Fi', replies: { 'text/event-stream': text } },
    STATUS,
  ],
  updates: [
    { key: 'GET /firmware', summary: 'The running program', replies: PROGRAM },
    {
      key: 'PUT /firmware',
      summary: 'Takes a new program, and tries it',
      query: ['board', 'crc', 'file'],
      body: { 'application/octet-stream': {} },
      replies: PROGRAM,
    },
    {
      key: 'POST /firmware/keep',
      summary: 'Keeps the program that is being tried',
      query: ['program'],
      replies: PROGRAM,
    },
    CONFIG,
  ],
  configOnly: [CONFIG],
  status: [STATUS],
};

/** The plugins that bring the guards. */
export const GUARDED = ['gpio', 'wifi', 'page', 'updates'];
