import { serve } from 'pinroute';
import { pool, status, watchdog, type PoolSettings } from 'pinroute/jobs';

const notes: string[] = [];
const finishers: (() => void)[] = [];
let workers = 0;
let setUpFails = false;

const bus = pool('bus', {
  queue: 1,
  timeout: 60_000,
  idleAfter: 20_000,
  coolDown: 90_000,
  setUp: () => {
    if (setUpFails) throw new Error('no bus');
    notes.push(`up ${++workers}`);
    return workers;
  },
  idle: (worker) => void notes.push(`idle ${worker}`),
  tearDown: (worker) => void notes.push(`down ${worker}`),
  work: (order: string, worker): string | Promise<string> => {
    if (order === 'throw') throw new Error('it broke');
    if (order === 'quick') return `quick by ${worker}`;
    return new Promise((resolve, reject) => {
      finishers.push(() => (order === 'reject' ? reject('it broke late') : resolve(`${order} by ${worker}`)));
    });
  },
});

function spin(): void {
  for (let turns = 0; turns >= 0; turns = (turns + 1) % 9);
}

serve({
  timeouts: { handler: 600_000 },
  use: [status()],
  routes: {
    'GET /run/:order': (req) => bus.run(req.param('order')),
    'POST /finish': () => {
      const finish = finishers.shift()!;
      finish();
      return true;
    },
    'PUT /settings': (req) => {
      bus.configure(req.json() as Partial<PoolSettings>);
      return true;
    },
    'POST /unplug': () => (setUpFails = true),
    'GET /notes': () => notes.splice(0),
    'POST /watchdog': () => {
      watchdog(2);
      return true;
    },
    'POST /hang': () => {
      setTimeout(spin, 700);
      return true;
    },
  },
});
