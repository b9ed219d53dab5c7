// Middleware that goes on after next(), and so expects the rest to have run.
import { serve } from 'pinroute';

let order = '';

serve({
  use: [
    (_req, _res, next) => {
      order += '(';
      next();
      order += ')';
    },
  ],
  routes: { 'GET /': () => (order += 'handler') },
});
