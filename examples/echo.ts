import { serve } from 'pinroute';
import { webSocket } from 'pinroute/websocket';

const echo = webSocket({
  message: (socket, data, isBinary) => (isBinary ? socket.sendBinary(data) : socket.send(data)),
});

serve({
  routes: {
    '* /': (req) => req.body(),
    'GET /echo/:text': (req) => req.param('text'),
    'GET /query': (req) => req.query('v') ?? '',
    'GET /ws': echo.accept,
  },
});
