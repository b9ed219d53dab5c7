// Handlers that the build marks for Espruino's shortcut, and some that it must not.
import { serve } from 'pinroute';

let count = 0;
const REPLIES: Record<string, () => unknown> = {
  empty: () => ({}),
  text: () => '{}',
  later: () => Promise.resolve('later'),
  null: () => null,
  nan: () => NaN,
  bytes: () => ({ é: '"\n' }),
  long: () => ['x'.repeat(600)],
  throw: () => JSON.parse('{'),
};
const reply = (names: string) => REPLIES[names.split('-')[count++ % names.split('-').length]]?.() ?? null;

serve({
  limits: { target: 60 },
  routes: {
    'POST /reset': (_req, res) => res.send((count = 0)),
    'GET /word/:word': (req) => ({ word: req.param('word'), v: req.query('v') }),
    'GET /number/:n<int>': (req) => req.param('n') + 1,
    'GET /number/:word': (req) => `word ${req.param('word')}`,
    'GET /rival/:word': (req) => req.param('word'),
    'GET /:any/literal': () => 'literal',
    'GET /rival/1': () => 'one',
    'GET /count': () => ({ count: Math.floor(count++ / 2) }),
    'GET /mixed/:names': (req) => reply(req.param('names')),
    'GET /quick/:names': (req) => reply(req.param('names')),
    'GET /path/:word': (req) => req.path,
    'GET /secret/:word': [
      (req, res, next) => (req.header('X-Key') === `${count++ % 2}` ? next() : res.status(401).send()),
      () => 'secret',
    ],
  },
});
