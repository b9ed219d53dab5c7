import { serve } from 'pinroute';

serve({
  routes: {
    '* /': (req) => req.body(),
    'GET /echo/:text': (req) => req.param('text'),
    'GET /query': (req) => req.query('v') ?? '',
  },
});
