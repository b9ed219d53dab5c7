import { serve } from 'pinroute';
import { gpio } from 'pinroute/gpio';
import { wifi } from 'pinroute/wifi';

serve({ use: [wifi({ guards: { origin: false } }), gpio()], routes: { 'POST /own': () => 'done' } });
