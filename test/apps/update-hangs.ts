import { serve } from 'pinroute';
import { updates } from 'pinroute/update';

serve({ use: [updates()], routes: { 'GET /': () => 'hangs' } });
for (let turns = 0; turns >= 0; turns = (turns + 1) % 9);
