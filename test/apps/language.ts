// Ordinary TypeScript. Each entry's value must be the same on Espruino as on Node, where the test runs it too.
import { serve } from 'pinroute';
import { samples } from './language-samples';

serve({
  routes: {
    'GET /:index<int>': async (req) => [await Object.values(samples)[req.param('index')]()],
    'GET /bytes': () => ['é€😀'.length, `é${1}€`.length, Object.keys({ é: 1 })[0].length],
    'GET /utf8': () => JSON.stringify(JSON.parse('["\\u20ac"]')) + decodeURIComponent('%C3%A9'),
  },
});
