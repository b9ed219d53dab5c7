import { serve } from 'pinroute';

const endless = (): number => 1 + endless();

serve({
  routes: {
    'GET /in-a-reaction': () => (void Promise.resolve().then(endless), 'started'),
    'GET /in-a-timer': () => (void setTimeout(endless, 1), 'started'),
    'GET /later': () => new Promise((resolve) => setTimeout(resolve, 1, 'still')).then((word) => `${word} running`),
  },
});
