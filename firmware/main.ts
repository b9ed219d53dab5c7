/** The stock firmware. */
import { gpio } from './device/gpio';
import { wifi } from './device/wifi';
import { serve } from './http/server';
import { page } from './ui/page';

serve({ use: [gpio(), wifi(), page()] });
