import { serve } from 'pinroute';
import { gpio } from 'pinroute/gpio';

const table = [{ name: 'only' }];

function nameAt(index: number): string {
  return table[index].name;
}

serve({ use: [gpio()], routes: { 'GET /:n<int>': (req) => `It is ${nameAt(req.param('n'))}` } });
