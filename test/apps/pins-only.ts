import { serve } from 'pinroute';
import { gpio } from 'pinroute/gpio';

serve({
  use: [
    gpio({
      relay: { pin: 23, mode: 'output' },
      down: { pin: 4, mode: 'input', pull: 'down', debounce: 0 },
      bare: { pin: 16, mode: 'input' },
      up: { pin: 17, mode: 'input', pull: 'up' },
    }),
  ],
});
