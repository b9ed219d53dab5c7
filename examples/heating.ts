import { serve } from 'pinroute';
import { resource } from 'pinroute/resource';

declare function digitalWrite(pin: number, high: boolean): void;

const heating = resource(
  '/heating',
  {
    on: { type: 'boolean', default: false },
    target: { type: 'float', min: 5, max: 30, default: 20 },
    mode: { type: 'string', oneOf: ['comfort', 'eco'], default: 'eco' },
  },
  { change: (value) => digitalWrite(23, value.on) },
);

serve({ use: [heating] });
