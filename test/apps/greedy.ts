import { serve } from 'pinroute';

let ticks = 0;
setInterval(() => ticks++, 100);

serve({
  routes: {
    'GET /ticks': () => ticks,
    'GET /greedy': () => {
      const hoard: string[] = [];
      while (hoard.length < 9999) hoard.push('x'.repeat(99) + hoard.length);
      return hoard.length;
    },
  },
});
