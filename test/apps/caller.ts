import { serve } from 'pinroute';
import { client } from 'pinroute/client';

const http = client();

serve({ routes: { 'GET /json': async (req) => (await http.get(req.query('url')!)).json() } });
