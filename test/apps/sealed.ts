import { serve } from 'pinroute';
import { client, type ClientError } from 'pinroute/client';
import { group } from 'pinroute/group';
import { seal, sealed } from 'pinroute/sealed';
import { stream } from 'pinroute/stream';
import { receive, upload } from 'pinroute/upload';
import { encloseWith, hkdf, open } from '../../firmware/sealed/envelope';

let acts = 0;

serve({
  use: [
    group('/safe', {
      use: [sealed()],
      routes: {
        '* /act': (req) => `${++acts} ${req.method} ${req.body()}`,
        'POST /other': () => ++acts,
        'POST /echo': (req) => req.body(),
        'GET /moved': (_req, res) => res.status(307).header('Location', '/safe/act').send(),
        'GET /throw': (req) => req.json(),
        'GET /stream': (_req, res) => void stream(res).write('secret'),
        'PUT /upload': [upload({ limit: 999 }), (req) => receive(req, { piece: () => acts++, end: () => 'taken' })],
      },
    }),
    group('/either', { use: [sealed({ optional: true })], routes: { 'GET /': () => 'either' } }),
  ],
  routes: {
    'GET /acts': () => acts,
    'POST /call': (req) => {
      const { key, url, method, body } = req.json() as Record<string, string>;
      return client({ use: [seal(key)] })
        .request(method, url, { body })
        .then(
          (reply) => `${reply.status} ${reply.body()}`,
          (error: ClientError) => `${error.kind}: ${error.message}`,
        );
    },
    'POST /hkdf': (req) => {
      const [secret, salt, info] = (req.json() as string[]).map((each) => atob(each));
      return [btoa(hkdf(secret, salt, info, 42))];
    },
    'POST /primitives': (req) => {
      const [key, iv, context, text, info] = (req.json() as string[]).map((each) => atob(each));
      const envelope = encloseWith(iv, key, context, text);
      return [btoa(envelope), open(key, context, envelope) === text, btoa(hkdf(key, iv, info, 42))];
    },
  },
});
