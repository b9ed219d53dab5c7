import { serve } from 'pinroute';
import { webSocket } from 'pinroute/websocket';

const chat = webSocket<{ name: string }>({
  open: (socket, req) => chat.broadcast(`${req.param('name')} is here`, socket),
  message: (socket, text, isBinary) => (isBinary ? socket.close(1003, 'text only') : chat.broadcast(text, socket)),
  limit: 500,
});

serve({ routes: { 'GET /chat/:name': chat.accept } });
