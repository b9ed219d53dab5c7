import { serve } from 'pinroute';

serve({ routes: { 'GET /*/a': () => 'A star must come last.' } });
