import { serve } from 'pinroute';

const names = ['north', 'east', 'south', 'west'];
const banner = 'ten bytes.'.repeat(200);

serve({
  limits: { connections: 3, buffer: 1200 },
  routes: { 'GET /': () => banner, 'GET /:n<int>': (req) => names[req.param('n')] },
});
