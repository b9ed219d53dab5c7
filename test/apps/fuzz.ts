import { serve } from 'pinroute';
import { judge } from './judges';

/** Each piece comes after one byte that has its length. */
function piecesOf(body: string): string[] {
  const pieces: string[] = [];
  for (let at = 0; at < body.length; at += 1 + body.charCodeAt(at)) {
    pieces.push(body.substring(at + 1, at + 1 + body.charCodeAt(at)));
  }
  return pieces;
}

serve({
  routes: {
    'POST /:kind': (req) => judge(req.param('kind'), piecesOf(req.body())),
    // So that the parser keeps the same headers as it does on V8.
    'GET /': (req) => req.header('x-read'),
  },
});
