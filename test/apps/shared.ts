import { serve } from 'pinroute';
import { cors } from 'pinroute/cors';
import { gpio } from 'pinroute/gpio';
import { group } from 'pinroute/group';
import { wifi } from 'pinroute/wifi';

const pins = gpio();
serve({
  use: [pins, wifi(), cors({ origins: ['https://friend.example'], methods: ['GET', 'POST'] })],
  routes: { 'GET /grouped': () => group('/a', { use: [pins] }) },
});
