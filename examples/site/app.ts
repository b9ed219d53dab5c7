import { serve } from 'pinroute';
import { staticFiles } from 'pinroute/static';

serve({
  routes: {
    'GET /api/greeting': () => ({ greeting: 'Hello from the board' }),
    'GET /*': staticFiles('./public', { fallback: 'index.html' }),
  },
});
