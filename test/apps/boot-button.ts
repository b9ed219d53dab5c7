import { serve } from 'pinroute';
import { gpio } from 'pinroute/gpio';

serve({ use: [gpio({ button: { pin: 0, mode: 'input', pull: 'up' } })] });
