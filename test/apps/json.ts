import { serve } from 'pinroute';

serve({ routes: { 'POST /': (req) => [req.json()] } });
