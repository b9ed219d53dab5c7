import { serve } from 'pinroute';
import { gpio, setPin, togglePin } from 'pinroute/gpio';

serve({
  use: [gpio()],
  routes: {
    'POST /app/:name': (req) => {
      const value = req.query('value');
      if (value === undefined) togglePin(req.param('name'));
      else setPin(req.param('name'), Number(value));
      return '';
    },
  },
});
