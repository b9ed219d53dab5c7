import { serve } from 'pinroute';
import { pool, status, watchdog } from 'pinroute/jobs';

/** Stands for a sensor that takes 750 ms, on a bus that carries one question at a time. */
function measure(channel: number): Promise<number> {
  return new Promise((resolve) => setTimeout(() => resolve(20 + channel), 750));
}

const sensor = pool('sensor', { queue: 3, work: (channel: number) => measure(channel) });

serve({
  use: [status()],
  routes: { 'GET /sensor/:channel<int>': async (req) => ({ celsius: await sensor.run(req.param('channel')) }) },
});
watchdog();
