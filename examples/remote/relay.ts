import { serve } from 'pinroute';
import { gpio } from 'pinroute/gpio';
import { page } from 'pinroute/page';
import { sealed } from 'pinroute/sealed';
import { wifi } from 'pinroute/wifi';

// A browser logs in with the password. The button seals its requests instead.
serve({ use: [sealed({ optional: true }), gpio({ relay: { pin: 23, mode: 'output' } }), wifi(), page()] });
