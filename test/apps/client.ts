// It makes the requests that it is told to, and tells how each went.
import { serve } from 'pinroute';
import {
  basic,
  bearer,
  cache,
  client,
  cookieJar,
  digest,
  multipart,
  type Client,
  type ClientError,
  type ClientOptions,
  type ClientPlugin,
  type RequestOptions,
} from 'pinroute/client';
import { readFile, toFile } from 'pinroute/files';

interface Order extends RequestOptions {
  method?: string;
  url: string;
  show?: string;
  parts?: { name: string; value: string; filename?: string }[];
  /** Sends every byte, this many times. */
  noise?: number;
  into?: string;
}

let current: Client = client();
let ticks = 0;
setInterval(() => ticks++, 100);

function plugin(words: string[]): ClientPlugin {
  if (words[0] === 'basic') return basic(words[1], words[2]);
  if (words[0] === 'digest') return digest(words[1], words[2]);
  if (words[0] === 'bearer') return bearer(words[1]);
  return words[0] === 'jar' ? cookieJar() : cache({ lifetime: 60_000, entries: 2 });
}

function everyByte(): string {
  let bytes = '';
  for (let byte = 0; byte < 256; byte++) bytes += String.fromCharCode(byte);
  return bytes;
}

function call(order: Order): Promise<unknown> {
  const seen = { size: 0, events: [] as string[] };
  if (order.parts) order.body = multipart(order.parts);
  if (order.noise) order.body = everyByte().repeat(order.noise);
  if (order.into === 'file') order.to = toFile('download');
  if (order.into === 'pieces') {
    order.to = {
      start: (size) => void seen.events.push(`start ${size}`),
      piece: (bytes) => void (seen.size += bytes.length),
      end: () => void seen.events.push('end'),
      abort: () => void seen.events.push('abort'),
    };
  }
  return current.request(order.method ?? 'GET', order.url, order).then(
    (reply) => {
      const header = order.show === 'etag' ? reply.header('ETag') : undefined;
      return { status: reply.status, url: reply.url, body: btoa(reply.body()), header, seen };
    },
    (error: ClientError) => ({ kind: error.kind, message: error.message, seen }),
  );
}

serve({
  timeouts: { handler: 600_000 },
  routes: {
    'PUT /client': (req) => {
      const options = req.json() as ClientOptions & { plugins?: string[][] };
      options.use = (options.plugins ?? []).map((words) => plugin(words));
      current = client(options);
      return true;
    },
    'POST /call': (req) => call(req.json() as Order),
    'POST /calls': (req, res) => {
      const orders = req.json() as Order[];
      const outcomes: unknown[] = [];
      for (const order of orders) {
        void call(order).then((outcome) => {
          if (outcomes.push(outcome) === orders.length) res.send(outcomes);
        });
      }
    },
    'GET /json': async (req) => (await current.get(req.query('url')!)).json(),
    'GET /ticks': () => ticks,
    'GET /file/:at<int>': (req) => readFile('download', req.param('at'), 10) ?? 'none',
  },
});
