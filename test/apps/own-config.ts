import { serve } from 'pinroute';
import { gpio } from 'pinroute/gpio';
import { updates } from 'pinroute/update';

// Its reply could pass for a set-up.
serve({ use: [gpio(), updates()], routes: { 'GET /config': () => ({ format: 1, board: 'esp32' }) } });
