// Each of these would be hidden by what else an app of many cases has.
import { serve } from 'pinroute';

async function step(name: string, order: string[]) {
  order.push(name);
  await undefined;
  order.push(name);
  await pause();
  order.push(name);
}

async function pause() {
  await undefined;
}

serve({
  routes: {
    'POST /decode': (req) => decodeURIComponent(req.body()),
    'GET /order': async () => {
      const order: string[] = [];
      const other = step('a', order);
      for (let turn = 0; turn < 4; turn++) order.push(`${await turn}`);
      await other;
      return order.join('');
    },
    'GET /noon': () => {
      const noon = new Date(2024, 6, 1, 12);
      return [noon.toISOString(), noon.getHours(), noon.getTimezoneOffset()];
    },
  },
});
