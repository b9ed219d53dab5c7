import { basename } from 'node:path';
import { serve } from 'pinroute';
import { clientAddress } from 'pinroute/proxy';
import { sessions } from 'pinroute/session';

const session = sessions<number>();

serve({
  routes: {
    'GET /peer': (req) => clientAddress(req),
    'GET /visits': (req, res) => {
      const visits = (session.read(req) ?? 0) + 1;
      session.write(res, visits);
      return { visits, file: basename(process.argv[1]), text: `${'é'}` };
    },
    'GET /slow': (_req, res) => {
      console.log('asked');
      process.stdin.once('data', () => res.send('in the end'));
    },
  },
});
