import { serve } from 'pinroute';
import { basicAuth, bearerAuth } from 'pinroute/auth';
import { clearCookie, getCookie, setCookie } from 'pinroute/cookies';
import { cors } from 'pinroute/cors';
import { onError, onNotFound } from 'pinroute/errors';
import { group } from 'pinroute/group';
import { html, rawHtml } from 'pinroute/html';
import { requestLog } from 'pinroute/log';
import { clientAddress, trustProxies } from 'pinroute/proxy';
import { queryValues } from 'pinroute/query';
import { rateLimit } from 'pinroute/rate-limit';
import { redirect } from 'pinroute/redirect';
import { resource } from 'pinroute/resource';
import { sessions } from 'pinroute/session';
import { staticFiles } from 'pinroute/static';

let now = 1000;
const session = sessions({ secret: 'a secret of some length', cookie: { maxAge: 60 }, clock: () => now });
const other = sessions({ secret: 'a secret of some length', name: 'other' });
const own = sessions({ name: 'own' });
const rule = html`<hr />`;
const ok = () => 'ok';
const boom = () => {
  throw 'boom';
};

const lamp = resource(
  '/lamp',
  {
    on: { type: 'boolean', default: false },
    level: { type: 'int', min: 0, max: 100, default: 50 },
    name: { type: 'string', maxLength: 8, default: 'lamp' },
  },
  { change: (value, old) => (value.level === 13 ? boom() : console.log(`level ${old.level} to ${value.level}`)) },
);

// prettier-ignore
const places: Record<string, (value: string) => unknown> = {
  text: (value) => html`<p title="${value}" class='${value}'>a < b, x=${value}`,
  list: (value) => html`<ul>${[value, 0, false, true].map((item) => html`<li>${item}`)}</ul>${null}${undefined}${rule}${rawHtml('<b>')}`,
  link: (value) => html`<a href="${value}">`,
  word: (value) => html`<input ${value}>`,
  unquoted: (value) => html`<p class=${value}>`,
  script: (value) => html`<script>let a = "${value}"</script>`,
  after: (value) => html`<script></script>${value}`,
  handler: (value) => html`<p title=">" onclick="say('${value}')">`,
  json: (value) => html`${JSON.parse(value)}`,
};

serve({
  use: [
    trustProxies(['127.0.0.0/8']),
    lamp,
    group('/rooms/:room<int>', {
      use: [bearerAuth({ tokens: ['first', 'second'] }), group('/inner', { routes: { 'GET /': ok } })],
      routes: { 'GET /': (req) => req.param('room') + 1, 'PUT /lights/:name': (req) => req.param('name') },
    }),
    group('/shared', {
      use: [
        bearerAuth({ check: (token) => token === 'key' }),
        cors({ origins: ['https://friend.example'], methods: ['GET', 'PUT'], expose: ['X-A'], credentials: true }),
      ],
      routes: { '* /': ok },
    }),
    group('/open', { use: [cors({ origins: '*', headers: ['X-A'], maxAge: 5 })], routes: { 'GET /': ok } }),
    group('/logged', { use: [requestLog()], routes: { 'GET /ok': ok, 'GET /boom': boom } }),
    group('/quiet', { use: [requestLog({ level: 'error' })], routes: { 'GET /boom': boom } }),
    group('/loud', { use: [requestLog({ level: 'debug', write: (line, level) => console.log(`${level}: ${line}`) })] }),
    group('/custom', {
      use: [
        onError(({ status, message, cause }, req, res) => {
          if (req.query('silent')) return undefined;
          res.header('X-Custom', '1');
          return req.query('worse') ? boom() : html`<p>${status} ${message} ${cause as string}</p>`;
        }),
        onNotFound((req) => Promise.resolve(`nothing at ${req.path}`)),
      ],
      routes: {
        'GET /boom': boom,
        'GET /never': () => console.log('never'),
        'GET /locked': [bearerAuth({ tokens: ['key'] }), ok],
        'GET /files/*': staticFiles('public/docs'),
      },
    }),
  ],
  routes: {
    'GET /site/*': staticFiles('./public'),
    'GET /app/*': staticFiles('./public/docs', { fallback: 'index.html', maxAge: 60, gzipOnly: true }),
    'GET /basic': [
      basicAuth({ users: { zoë: 'a:b' }, check: (user, password) => user === password, realm: 'Shed' }),
      ok,
    ],
    'GET /async': [bearerAuth({ check: () => Promise.resolve(false) as never }), ok],
    'GET /limited': [rateLimit({ requests: 2, window: 60_000, clients: 2, key: (req) => req.query('who') }), ok],
    'GET /address': (req) => clientAddress(req) ?? 'unknown',
    'GET /cookie/:name': (req) => [getCookie(req, req.param('name')) ?? false],
    'POST /cookie': (req, res) => (setCookie(res, ...(req.json() as [string, string])), 'ok'),
    'DELETE /cookie': (_req, res) => (clearCookie(res, 'a', { path: '/x' }), 'ok'),
    'GET /session': (req) => [session, other, own].map((each) => each.read(req) ?? false),
    'PUT /session': (req, res) => (session.write(res, req.json()), 'ok'),
    'PUT /session/own': (req, res) => (own.write(res, req.json()), 'ok'),
    'DELETE /session': (_req, res) => (session.clear(res), 'ok'),
    'POST /clock': (req) => (now += req.json() as number),
    '* /redirect': (req, res) => redirect(res, req.query('to')!, req.query('keep') ? 308 : undefined),
    'POST /html/:place': (req) => places[req.param('place')](req.body()),
    'GET /rule': () => rule,
    'POST /json': (req) => req.json(),
    'GET /typed': (req) =>
      queryValues(req, {
        n: { type: 'int', min: -5, max: 500 },
        x: { type: 'float', default: 0.5 },
        on: { type: 'boolean', default: true },
        mode: { type: 'string', oneOf: ['a', 'b'], optional: true },
      }),
    'POST /dim': (req) => (lamp.update({ level: req.json() as number }), lamp.value),
  },
});
