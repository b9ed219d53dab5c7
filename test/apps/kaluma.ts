// It does what meets the faults of Kaluma's drivers.
import { serve } from 'pinroute';
import { gpio } from 'pinroute/gpio';
import { client } from 'pinroute/client';
import { watchdog } from 'pinroute/jobs';
import { after, cancel, milliseconds } from '../../firmware/platform';

declare function delay(ms: number): void;

const caller = client();

serve({
  use: [gpio({ even: { pin: 2, mode: 'pwm' }, odd: { pin: 3, mode: 'pwm' } })],
  routes: {
    'GET /': () => 'here',
    'GET /cancel': (_req, res) => {
      const timer = after(0, () => {
        cancel(timer);
        res.send('cancelled');
      });
    },
    'GET /block': (_req, res) => {
      delay(5000);
      const start = milliseconds();
      after(100, () => res.send({ waited: milliseconds() - start }));
    },
    'GET /call/:port': (req) =>
      caller.get(`http://127.0.0.1:${req.param('port')}/`).then(
        (reply) => reply.status,
        (error: { message: string }) => error.message,
      ),
    'GET /twin': () => void gpio({ twin: { pin: 18, mode: 'pwm', initial: 0.5 } }),
    'POST /watchdog': () => (watchdog(), 'started'),
  },
});
