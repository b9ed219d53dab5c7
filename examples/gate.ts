import { serve } from 'pinroute';
import { gpio } from 'pinroute/gpio';
import { wifi } from 'pinroute/wifi';

serve({
  use: [
    gpio({
      gate: { pin: 23, mode: 'output', inverted: true, autoOff: 500 },
      closed: { pin: 4, mode: 'input', pull: 'up', inverted: true },
    }),
    wifi(),
  ],
  routes: {
    'GET /': () => 'POST on to /gpio/gate to open the gate.\n',
  },
});
