import { serve } from 'pinroute';
import { gpio } from 'pinroute/gpio';
import { wifi } from 'pinroute/wifi';

serve({
  use: [gpio({ relay: { pin: 4, mode: 'output' }, spare: { pin: 5, mode: 'output' } }), wifi()],
  routes: {
    'GET /echo/:text': (req) => ({ echo: req.param('text') }),
    'POST /echo': (req) => req.body(),
    'GET /long': () => '0123456789'.repeat(150),
    'GET /late': (_req, res) => void setTimeout(() => res.send('late'), 20),
    'GET /throw': (req) => req.json(),
  },
});
