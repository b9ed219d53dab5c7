import { serve, type Middleware } from 'pinroute';
import { checkFile, deleteFile, listFiles, readFile, sendFile, toFile } from 'pinroute/files';
import { form, toForm } from 'pinroute/form';
import { receive, upload } from 'pinroute/upload';

const espruino = globalThis as unknown as { process: { memory(): { usage: number } } };

const large = upload({ limit: 2_000_000 });
const slowly: Middleware = (_req, _res, next) => void setTimeout(next, 3000);
let notes: unknown[] = [];
const note = (value: unknown) => void (notes = notes.slice(-9).concat([value]));

serve({
  routes: {
    'GET /notes': () => notes.splice(0),
    'GET /files': () => listFiles().sort((a, b) => (a.name < b.name ? -1 : 1)),
    'GET /files/*': (req, res) => sendFile(req, res, req.param('*'), req.query('type')),
    'GET /read/:name/:at<int>/:n<int>': (req) => readFile(req.param('name'), req.param('at'), req.param('n')) ?? null,
    'DELETE /files/*': (req) => (checkFile(req, req.param('*')), deleteFile(req.param('*'))),
    'PUT /files/*': [
      large,
      (req) => (note('head'), checkFile(req, req.param('*')), receive(req, toFile(req.param('*')))),
    ],
    'PUT /measured': [
      large,
      (req) => {
        const file = toFile('measured', () => peak);
        let peak = 0;
        const piece = (bytes: string) => {
          file.piece(bytes);
          peak = Math.max(peak, espruino.process.memory().usage);
        };
        receive(req, { ...file, piece });
      },
    ],
    'POST /count': [
      upload({ limit: 20_000 }),
      (req, res) => {
        if (req.header('X-Refuse')) return res.status(403).send('refused');
        let size = 0;
        let told: number | undefined;
        receive(req, {
          start: (given) => note(`start ${(told = given)}`),
          piece(bytes) {
            size += bytes.length;
            if (bytes.includes('!')) res.status(422).send('no shouting');
            if (bytes.includes('?')) throw 'no questions';
          },
          end: () => Promise.resolve({ size, told }),
          abort: () => note('abort'),
        });
      },
    ],
    'PUT /slowly': [large, (_req, _res, next) => (note('head'), next()), slowly, (req) => receive(req, toFile('slow'))],
    'POST /whole': [large, (req) => req.body()],
    'PUT /small': (req) => receive(req, toFile('small')),
    'POST /form': (req) => ({ entries: form(req).entries, a: form(req).get('a'), all: form(req).all('a') }),
    'POST /files': [
      large,
      (req) => {
        note('head');
        const file = (part: { name: string; filename?: string }) =>
          part.name === 'skip' ? undefined : toFile(part.filename!);
        receive(req, toForm(req, { file, end: (whole) => whole.entries }));
      },
    ],
  },
});
