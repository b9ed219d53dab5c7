import { serve } from 'pinroute';
import { getPin, gpio, setPin, togglePin } from 'pinroute/gpio';

serve({
  use: [
    gpio({
      a: { pin: 4, mode: 'output', interlock: 'motor', deadTime: 60000 },
      b: { pin: 5, mode: 'output', interlock: 'motor', autoOff: 600000 },
      bell: { pin: 13, mode: 'input' },
    }),
  ],
  routes: {
    'POST /set/:name/:value<int>': (req) => {
      setPin(req.param('name'), req.param('value'));
      return getPin(req.param('name'));
    },
    'POST /toggle/:name': (req) => {
      togglePin(req.param('name'));
      return getPin(req.param('name'));
    },
    'PUT /gpio': () => 'mine',
  },
});
