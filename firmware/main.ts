/** The stock firmware. */
import { gpio } from './device/pins/gpio';
import { updates } from './device/update/update';
import { wifi } from './device/wifi/wifi';
import { serve } from './http/server';
import { page } from './ui/page';

// No order is longer, and every slot may be holding a body before anybody has shown a password.
serve({ use: [gpio(), wifi(), page(), updates()], limits: { body: 512 } });
