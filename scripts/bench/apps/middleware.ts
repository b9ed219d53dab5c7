// The route of examples/hello.ts behind a middleware, which keeps it off Espruino's shortcut.
import { serve } from 'pinroute';

serve({ use: [(_req, _res, next) => next()], routes: { 'GET /hello/:name': (req) => ({ hello: req.param('name') }) } });
