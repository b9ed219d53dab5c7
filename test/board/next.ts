import { serve } from 'pinroute';
import { gpio } from 'pinroute/gpio';
import { updates } from 'pinroute/update';
import { wifi } from 'pinroute/wifi';

serve({ use: [gpio(), wifi(), updates()], routes: { 'GET /board-test': () => 'deployed' }, limits: { body: 512 } });
