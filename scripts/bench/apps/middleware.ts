// The route of examples/hello.ts behind a middleware.
import { serve } from 'pinroute';

serve({ use: [(_req, _res, next) => next()], routes: { 'GET /hello/:name': (req) => ({ hello: req.param('name') }) } });
