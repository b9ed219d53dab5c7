import { serve } from 'pinroute';
import { mixedReplace } from 'pinroute/mixed-replace';
import { ndjson } from 'pinroute/ndjson';
import { eventStream } from 'pinroute/sse';
import { stream } from 'pinroute/stream';

serve({
  routes: {
    // Written only as fast as the client reads.
    'GET /squares.csv': (_req, res) => {
      let n = 0;
      stream(res.header('Content-Type', 'text/csv'), {
        ready: (out) => (++n <= 100 ? out.write(`${n},${n * n}\n`) : out.end()),
      });
    },
    'GET /squares': (_req, res) => {
      let n = 0;
      ndjson(res, { ready: (lines) => (++n <= 3 ? lines.send({ n, square: n * n }) : lines.end()) });
    },
    // A browser that reconnects goes on where it was.
    'GET /ticks': (_req, res) => {
      const events = eventStream(res, { retry: 2000, close: () => clearInterval(timer) });
      let tick = parseInt(events.lastEventId ?? '0', 10) || 0;
      const timer = setInterval(() => events.send({ tick: ++tick }, { event: 'tick', id: tick }), 1000);
    },
    'GET /dial': (_req, res) => {
      const frames = mixedReplace(res, 'image/svg+xml', { close: () => clearInterval(timer) });
      let size = 0;
      const draw = () => `<svg xmlns="http://www.w3.org/2000/svg"><circle r="${(size = (size + 10) % 100)}"/></svg>`;
      const timer = setInterval(() => frames.send(draw()), 1000);
    },
  },
});
