// An app for the typed client and for the OpenAPI document.
import { serve } from 'pinroute';
import { gpio } from 'pinroute/gpio';
import { group } from 'pinroute/group';

interface Reading {
  celsius: number;
  unit: 'C' | 'F';
  note?: string;
  history: number[];
}

const reading: Reading = { celsius: 21.5, unit: 'C', history: [20] };

export const app = serve({
  use: [gpio({ led: { pin: 2, mode: 'output' } }), group('/v2', { routes: { 'GET /ping': () => 'pong' } })],
  routes: {
    'GET /double/:n<int>': (req) => ({ result: req.param('n') * 2 }),
    'GET /hello/:name': (req) => `Hello, ${req.param('name')}${req.query('end') ?? ''}`,
    'GET /reading': async () => reading,
    'POST /notes': [(req, res, next) => next(), (req) => ({ saved: req.body(), type: req.header('Content-Type') })],
    'PUT /gate': (req, res) => res.status(409).send({ error: 'it is moving' }),
    '* /files/*': (req) => [req.method, req.param('*')],
  },
});
