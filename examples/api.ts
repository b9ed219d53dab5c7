import { serve } from 'pinroute';
import { basicAuth, bearerAuth } from 'pinroute/auth';
import { cors } from 'pinroute/cors';
import { onError, onNotFound } from 'pinroute/errors';
import { group } from 'pinroute/group';
import { requestLog } from 'pinroute/log';
import { clientAddress, trustProxies } from 'pinroute/proxy';
import { rateLimit } from 'pinroute/rate-limit';

serve({
  use: [
    trustProxies(['192.168.1.10']),
    requestLog({ level: 'warn' }),
    onError(({ status, message }) => `Error ${status}: ${message}\n`),
    onNotFound((req) => `There is no ${req.path}\n`),
    group('/api', {
      use: [
        cors({ origins: ['https://dashboard.example'] }),
        rateLimit({ requests: 60, window: 60_000 }),
        bearerAuth({ tokens: ['choose-a-long-token'] }),
      ],
      routes: { 'GET /me': (req) => ({ address: clientAddress(req) ?? 'unknown' }) },
    }),
  ],
  routes: { 'GET /admin': [basicAuth({ users: { admin: 'choose a password' } }), () => 'Welcome\n'] },
});
