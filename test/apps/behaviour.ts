import { serve, type Middleware, type Response } from 'pinroute';

const held: Response[] = [];
const gates: (() => void)[] = [];
let actions = 0;

const tag =
  (name: string): Middleware =>
  (_req, res, next) => {
    res.header('X-Order', `before ${name}`);
    next(() => res.header('X-Order', `after ${name} ${res.statusCode}`));
  };
const later = <Value>(value: Value) => new Promise<Value>((resolve) => setTimeout(() => resolve(value), 10));
let lateRead = () => 'nothing was held';

serve({
  // Far apart, and far longer than a test takes, so that only the simulator's clock reaches them.
  timeouts: { firstRequest: 60_000, request: 90_000, idle: 120_000, handler: 150_000, write: 180_000 },
  use: [(req, res, next) => (req.path.startsWith('/tagged') ? tag('shared')(req, res, next) : next())],
  routes: {
    'GET /text': () => 'größe €',
    'GET /größe': () => ({ größe: '€\\ä' }),
    'GET /double/:n<int>': (req) => ({ result: req.param('n') * 2 }),
    'GET /falsy/:n<int>': (req) => [0, false, null][req.param('n')],
    'GET /empty': (req) => ({
      list: [1].filter((n) => n > 1),
      record: {},
      zero: req.body().length ? 'yes' : 'no',
      blank: req.body() || 'no',
      half: `${(req.body().length + 4) / 2}`,
    }),
    'POST /notes': (req, res) => res.status(201).send({ saved: req.body() }),
    'POST /json': (req) => [req.json()],
    'POST /length': (req) => (req.json() as string).length,
    'GET /status/:code<int>': (req, res) => res.status(req.param('code')).send('body'),
    'GET /set': (req, res) => res.header(req.query('name') ?? 'X-Value', req.query('value') ?? '').send('set'),
    'GET /any-header/:name': (req) => req.header(req.param('name')) ?? 'absent',
    'GET /large/:size<int>': (req) => '0123456789'.repeat(req.param('size') / 10),

    'GET /promise': () => later({ late: true }),
    'GET /async': async (req) => `${await later('a')}${await later(req.header('X-Late'))}`,
    'GET /twice': (_req, res) => {
      res.send('first');
      return 'second';
    },
    'GET /hold': (req, res) => {
      held.push(res);
      lateRead = () => req.header('X-Late') ?? 'absent';
    },
    'GET /held': () => held.length,
    'GET /late-read': () => lateRead(),
    'POST /release': () => {
      const all = held.splice(0);
      for (const res of all) res.send('released');
      return all.length;
    },

    'GET /throw': (_req, res) => {
      res.header('Content-Encoding', 'gzip');
      throw new Error('secret detail');
    },
    'GET /throw-null': () => {
      throw null;
    },
    'GET /reject': async () => {
      await later(0);
      throw new Error('late failure');
    },

    'GET /tagged': [tag('own'), () => 'handled'],
    'GET /tagged/late': [tag('own'), () => later('handled')],
    'GET /tagged/throw': () => {
      throw new Error('tagged');
    },
    'GET /replaced': [(_req, res, next) => next(() => res.status(202).send('replaced')), () => 'original'],
    'POST /denied': [(_req, res) => res.status(401).send('denied'), () => ++actions],
    'POST /next-twice': [(_req, _res, next) => void [next(), next()], () => later(++actions)],
    'POST /gated': [(_req, _res, next) => void gates.push(next), () => ++actions],
    'POST /open-gates': () => {
      for (const next of gates.splice(0)) next();
      return 'open';
    },
    'GET /gates': () => gates.length,
    'GET /actions': () => actions,

    '* /*': (req, res) => res.status(404).send(`no ${req.method} ${req.param('*')}`),
  },
});
