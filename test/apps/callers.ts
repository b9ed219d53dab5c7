// Tells what the server has made of a request.
import { serve } from 'pinroute';

serve({
  limits: { target: 60, buffer: 256, head: 512, body: 20 },
  routes: {
    '* /word/:word': (req) => [
      req.method,
      req.path,
      req.param('word'),
      req.query('v'),
      req.header('X-Key'),
      req.body(),
    ],
    'GET /number/:n<int>': (req) => req.param('n') + 1,
    'GET /number/:word': (req) => `word ${req.param('word')}`,
    'GET /:any/literal': () => 'literal',
  },
});
