import { serve } from 'pinroute';
import { readFile, toFile } from 'pinroute/files';
import { updates } from 'pinroute/update';
import { receive } from 'pinroute/upload';

serve({
  use: [updates()],
  routes: {
    'GET /': () => 'first',
    'GET /note': () => readFile('note') ?? '',
    'PUT /note': (req) => receive(req, toFile('note')),
  },
});
