import { serve } from 'pinroute';
import { updates } from 'pinroute/update';

const plugin = updates();

// It never gets round to it.
setTimeout(() => serve({ use: [plugin] }), 1_000_000);
