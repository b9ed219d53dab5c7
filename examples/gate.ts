import { serve } from 'pinroute';
import { gpio } from 'pinroute/gpio';
import { wifi } from 'pinroute/wifi';

serve({
  use: [
    gpio({
      gate: { pin: 23, mode: 'output', inverted: true },
      closed: { pin: 4, mode: 'input', pull: 'up', inverted: true },
    }),
    wifi(),
  ],
  routes: {
    'GET /': () => 'POST {"ms":500} to /gpio/gate/pulse to open the gate.\n',
  },
});
