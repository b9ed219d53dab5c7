import { serve } from 'pinroute';
import { gpio } from 'pinroute/gpio';
import { page } from 'pinroute/page';
import { updates } from 'pinroute/update';
import { wifi } from 'pinroute/wifi';

// Name your pins in pinroute.json. Without any, the board's LED is the output "led".
export const app = serve({
  use: [gpio(), wifi(), page(), updates()],
  routes: {
    'GET /hello/:name': (req) => ({ hello: req.param('name') }),
  },
});
