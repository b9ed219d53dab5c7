// It makes no fraction of its own, so only what it reads can be more than Espruino's own JSON gets right.
import { serve } from 'pinroute';
import { gpio } from 'pinroute/gpio';

serve({
  use: [gpio({ valve: { pin: 4, mode: 'output' } })],
  routes: { 'POST /echo': (req) => ({ got: req.json() }) },
});
