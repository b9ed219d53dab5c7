/** Writes the table in `docs/reference/costs.md`: what each entry point adds to a one-route app. Arguments name the only rows to measure. */
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findProgram } from '../../sim/real/locate';
import { loadBoard } from '../boards';
import { build } from '../build';
import { ownPath } from '../paths';
import { simulate } from '../simulate';
import { variablesAtRest } from './peak';

const handler = (body: string) => `routes: { 'GET /hello/:name': (req, res) => ${body} }`;
const hello = "({ hello: req.param('name') })";
const using = (part: string) => `use: [${part}], ${handler(hello)}`;
const beside = (call: string) => handler(`(${call}, ${hello})`);
const making = (call: string) => `made: ${call}, ${handler(hello)}`;

/** By entry point: the names that are imported, and the options of `serve` that use them. */
const USES: Record<string, [string, string]> = {
  gpio: ['gpio', using('gpio()')],
  wifi: ['wifi', using('wifi()')],
  page: ['page', using('page()')],
  update: ['updates', using('updates()')],
  websocket: ['webSocket', making('global.ws = webSocket({ message: (socket, text) => socket.send(text) })')],
  stream: ['stream', beside("stream(res).write('')")],
  sse: ['eventStream', beside("eventStream(res).send('')")],
  ndjson: ['ndjson', beside('ndjson(res).send(1)')],
  'mixed-replace': ['mixedReplace', beside("mixedReplace(res, 'image/png').send('')")],
  upload: ['receive, upload', `use: [upload({ limit: 1 })], ${beside('receive(req, { piece: print, end: print })')}`],
  form: ['form', beside("form(req).get('a')")],
  files: ['sendFile, toFile', beside("toFile('a'), sendFile(req, res, 'a')")],
  static: ['staticFiles', using("staticFiles('public')")],
  cookies: ['getCookie, setCookie', beside("setCookie(res, 'a', getCookie(req, 'a'))")],
  session: ['sessions', making('global.session = sessions()')],
  redirect: ['redirect', beside("redirect(res, '/')")],
  html: ['html', beside('html`<p>${req.path}`')],
  query: ['queryValues', beside("queryValues(req, { n: { type: 'int' } })")],
  resource: ['resource', using("resource('/a', { n: { type: 'int', default: 0 } })")],
  auth: ['basicAuth', using("basicAuth({ users: { a: 'b' } })")],
  cors: ['cors', using("cors({ origins: '*' })")],
  log: ['requestLog', using('requestLog()')],
  'rate-limit': ['rateLimit', using('rateLimit({ requests: 1, window: 1 })')],
  group: ['group', using("group('/a', { routes: { 'GET /': print } })")],
  errors: ['onError, onNotFound', using('onError(print), onNotFound(print)')],
  proxy: ['trustProxies', using("trustProxies(['10.0.0.1'])")],
  stop: ['stop', beside('stop(global.server)')],
  client: ['client', `made: global.http = client(), ${beside("global.http.get('http://a/')")}`],
  jobs: ['pool', making("global.jobs = pool('a', { work: print }), start: () => global.jobs.run()")],
  sealed: ['sealed', using('sealed()')],
};

const BOARDS = ['esp32', 'esp8266'];

/** Bytes and variables for each board. */
async function measure(app: string, entry = ''): Promise<number[]> {
  const figures = await Promise.all(
    BOARDS.map(async (name) => {
      const command = process.env[`ESPRUINO_${name.toUpperCase()}_BIN`] || `espruino-linux-${name}`;
      const { lacks } = loadBoard(name);
      if (lacks?.[entry]) return [NaN, NaN];
      const espruino = findProgram(command);
      if (!espruino) throw new Error(`${command} was not found.`);
      const built = await build({ app, board: loadBoard(name) });
      const simulation = await simulate({
        app,
        board: loadBoard(name),
        interpreter: espruino,
        builder: async () => built,
      });
      const variables = await variablesAtRest(simulation);
      await simulation.board.stop();
      return [built.size, variables];
    }),
  );
  return figures.flat();
}

const folder = mkdtempSync(join(tmpdir(), 'pinroute-costs-'));
mkdirSync(join(folder, 'public'));
writeFileSync(join(folder, 'public/index.html'), '');
const app = join(folder, 'app.ts');
const base = await measure(ownPath('examples/hello.ts'));
const overBase = (figures: number[]) =>
  figures.map((figure, index) =>
    Number.isNaN(figure) ? '' : (figure - base[index]).toLocaleString('en', { signDisplay: 'always' }),
  );
const rows = [
  ['Import', 'ESP32 bytes', 'ESP32 variables', 'ESP8266 bytes', 'ESP8266 variables'],
  ['---', '--:', '--:', '--:', '--:'],
  ['`pinroute`', ...base.map((figure) => figure.toLocaleString('en'))],
];
const page = ownPath('docs/reference/costs.md');
const only = process.argv.slice(2);
for (const [entry, [names, options]] of Object.entries(USES)) {
  const oldRow = new RegExp(`^\\| (\`pinroute/${entry}\`.*) \\|$`, 'm').exec(readFileSync(page, 'utf8'));
  if (oldRow && only.length > 0 && !only.includes(entry)) {
    rows.push([oldRow[1]]);
    continue;
  }
  writeFileSync(
    app,
    `import { serve } from 'pinroute'; import { ${names} } from 'pinroute/${entry}'; serve({ ${options} });`,
  );
  rows.push([`\`pinroute/${entry}\``, ...overBase(await measure(app, entry))]);
  console.log(rows.at(-1)!.join(' '));
}
rmSync(folder, { recursive: true });

const table = rows.map((cells) => `| ${cells.join(' | ')} |\n`).join('');
writeFileSync(page, readFileSync(page, 'utf8').replace(/(^\|.*\n)+/m, table));
