import { serve } from 'pinroute';
import { updates } from 'pinroute/update';

serve({ use: [updates()], routes: { 'GET /': () => 'throws' } });
throw new Error('it broke');
