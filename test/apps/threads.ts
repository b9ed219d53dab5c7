import { threadId } from 'node:worker_threads';
import { serve } from 'pinroute';
import { status } from 'pinroute/jobs';
import { threadPool } from 'pinroute/node';

const workers = threadPool('workers', {
  concurrency: 2,
  timeout: 60_000,
  restarts: 10,
  setUp: () => ({ jobs: 0 }),
  work: (order: string, state) => {
    if (order === 'throw') throw new Error('it broke');
    if (order === 'exit') process.exit(3);
    while (order === 'spin');
    return { thread: threadId, jobs: ++state.jobs, order };
  },
});

serve({
  timeouts: { handler: 600_000 },
  use: [status()],
  routes: { 'GET /:order': (req) => workers.run(req.param('order')) },
});
