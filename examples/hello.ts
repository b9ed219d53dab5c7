import { serve } from 'pinroute';

serve({
  routes: {
    'GET /hello/:name': (req) => ({ hello: req.param('name') }),
  },
});
