/** The stock firmware. */
import { LED_INVERTED, LED_PIN } from './constants';
import { gpio } from './device/gpio';
import { wifi } from './device/wifi';
import { serve } from './http/server';
import { page } from './ui/page';

serve({
  // Pins first: they must be at rest before anything slow or fallible happens.
  use: [gpio({ led: { pin: LED_PIN, mode: 'output', inverted: LED_INVERTED } }), wifi()],
  routes: {
    'GET /': (_req, res) => {
      res.header('Content-Type', 'text/html; charset=utf-8').header('X-Frame-Options', 'DENY').send(page);
    },
  },
});
