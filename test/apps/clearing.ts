// On Espruino, an old timer's id may be anybody's now, and no id means all.
import { serve } from 'pinroute';
import { gpio } from 'pinroute/gpio';

declare function setTimeout(run: () => void, ms: number): number;
declare function clearTimeout(id: number): void;
declare function clearInterval(): void;

let fired = 0;

serve({
  use: [gpio({ valve: { pin: 4, mode: 'output', autoOff: 60000 } })],
  routes: {
    'POST /clear/:way': (req) => {
      const newest = setTimeout(() => fired++, 30000);
      if (req.param('way') === 'all') clearInterval();
      else for (let id = 1; id <= newest; id++) clearTimeout(id);
      return '';
    },
    'GET /fired': () => fired,
  },
});
