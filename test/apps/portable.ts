// The routes of examples/echo.ts, and those of the routing cases. It builds for every engine, Lua too.
import { serve, type Request } from '../../firmware';

const says = (text: string) => () => text;
const shows = (label: string, name: string) => (req: Request<Record<string, string | number>>) =>
  `${label} ${typeof req.param(name)} ${req.param(name)}`;

const showsId = shows('id', 'id');

serve({
  routes: {
    '* /': (req) => req.body(),
    'GET /echo/:text': (req) => req.param('text'),
    'GET /query': (req) => req.query('v') ?? '',
    'GET /header': (req) => req.header('X-Read') ?? 'absent',

    'GET /up/new': says('literal'),
    'GET /up/:n<int>': shows('int', 'n'),
    'GET /up/:x<float>': shows('float', 'x'),
    'GET /up/:name': shows('name', 'name'),
    'GET /up/*': shows('rest', '*'),

    'GET /down/*': shows('rest', '*'),
    'GET /down/:name': shows('name', 'name'),
    'GET /down/:x<float>': shows('float', 'x'),
    'GET /down/:n<int>': shows('int', 'n'),
    'GET /down/new': says('literal'),

    'GET /same/:id': showsId,
    'PUT /same/:id': showsId,
    'PUT /same/:id<int>': showsId,
    'PUT /same/deeper/:id<int>': showsId,

    'GET /a/b/c': says('abc'),
    'POST /a/:x/d': shows('axd', 'x'),
    'PUT /a/:y/c': shows('ayc', 'y'),
    'HEAD /own': says('a longer text'),
    'GET /own': says('get'),
    'OPTIONS /own': says('options'),
    '* /own': (req) => `any ${req.method}`,
    'GET /path/*': (req) => req.path,
  },
});
