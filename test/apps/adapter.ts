import { serve } from 'pinroute';
import { md5 } from '../../firmware/crypto/md5';
import { sha256 } from '../../firmware/crypto/sha256';
import { checksum, fromBase64, sha1, toBase64, xorBytes } from '../../firmware/platform';

class Refusal extends Error {}

serve({
  routes: {
    'POST /': (req) => [checksum(req.body()), toBase64(sha1(req.body())), toBase64(xorBytes(req.body(), 'mask'))],
    'POST /digests': (req) => md5(req.body()) + sha256(req.body()),
    'POST /base64': (req) => fromBase64(req.body()),
    'POST /json': (req) => ({ value: req.json() }),
    'GET /numbers/:n<int>': (req) => `${req.param('n')} ${req.param('n') / 2}`,
    'GET /text/:text': (req) => [
      encodeURIComponent(req.param('text')),
      decodeURIComponent('%C3%A9'),
      btoa('é'),
      atob('w6k='),
    ],
    'GET /error': () => {
      try {
        throw new Refusal('no');
      } catch (error) {
        return [error instanceof Refusal, error instanceof Error, (error as Error).message];
      }
    },
  },
});
