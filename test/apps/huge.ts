import { serve } from 'pinroute';

serve({ limits: { connections: 90 }, routes: { 'GET /': () => 'Hello' } });
