// As clearing.ts, but by ways that the build cannot follow.
import { serve } from 'pinroute';
import { gpio } from 'pinroute/gpio';

interface Timers {
  setTimeout(run: () => void, ms: number): number;
  clearTimeout(id: number): void;
  clearInterval: () => void;
}

const [root] = [globalThis as unknown as Timers];
let fired = 0;

serve({
  use: [gpio({ valve: { pin: 4, mode: 'output', autoOff: 60000 } })],
  routes: {
    'POST /clear/:way': (req) => {
      const newest = root.setTimeout(() => fired++, 30000);
      const { clearInterval: clearAll } = root;
      if (req.param('way') === 'all') clearAll();
      else for (let id = 1; id <= newest + 20; id++) root.clearTimeout(id);
      return '';
    },
    'GET /fired': () => fired,
  },
});
