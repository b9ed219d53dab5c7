import { serve } from 'pinroute';

declare const NRF: { getAddress(): string };

serve({ routes: { 'GET /': () => NRF.getAddress() } });
