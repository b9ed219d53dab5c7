// The stock firmware, answering as the first release's does: it has no `/config`, and ignores the query of `GET /firmware`.
import { serve, type Middleware } from 'pinroute';
import { gpio } from 'pinroute/gpio';
import { page } from 'pinroute/page';
import { updates } from 'pinroute/update';
import { wifi } from 'pinroute/wifi';

const withoutConfig: Middleware = (req, res, next) => {
  if (req.path === '/config') return res.status(404).send({ error: 'no such route' });
  if (req.path === '/firmware' && req.method === 'GET') req.query = () => undefined;
  return next();
};

serve({ use: [withoutConfig, gpio(), wifi(), page(), updates()] });
