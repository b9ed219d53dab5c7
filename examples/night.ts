import { serve } from 'pinroute';
import { stop } from 'pinroute/stop';

function open(): void {
  const server = serve({
    routes: {
      'POST /close': () => {
        stop(server, { done: () => setTimeout(open, 60_000) });
        return 'Back in a minute\n';
      },
    },
  });
}

open();
