import { serve } from 'pinroute';
import { gpio, setPin } from 'pinroute/gpio';
import { resource } from 'pinroute/resource';

const heating = resource(
  '/heating',
  {
    on: { type: 'boolean', default: false },
    target: { type: 'float', min: 5, max: 30, default: 20 },
    mode: { type: 'string', oneOf: ['comfort', 'eco'], default: 'eco' },
  },
  { change: (value) => setPin('boiler', value.on) },
);

serve({ use: [gpio({ boiler: { pin: 23, mode: 'output' } }), heating] });
