import { readFileSync } from 'node:fs';
import { serve } from 'pinroute';
import { publicKeys } from 'pinroute/node';
import { sealed } from 'pinroute/sealed';

const pem = (name: string) => readFileSync(`${process.env.TEST_KEYS}/${name}`, 'utf8');

serve({
  use: [sealed({ key: publicKeys({ own: pem('server.pem'), peers: [pem('friend.pub'), pem('other.pub')] }) })],
  routes: { 'POST /': (req) => `got ${req.body()}` },
});
