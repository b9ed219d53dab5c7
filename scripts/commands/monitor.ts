import { stripVTControlCharacters } from 'node:util';
import { boardNames, DEFAULT_BOARD, loadBoard } from '../boards';
import { build } from '../build';
import { readProject } from '../config';
import { findPort } from '../flash/ports';
import { SerialLine } from '../flash/serial-line';
import { traceReader } from '../monitor/traces';
import { UserError } from '../user-error';

const ASK_SECONDS = 1;

export async function run(
  app: string | undefined,
  options: { board?: string; device?: string; port?: number },
): Promise<void> {
  const project = readProject(app);
  const line = new SerialLine(options.device ?? (await findPort()));
  await line.open();
  try {
    const board = loadBoard(options.board ?? project.boardName ?? (await askEspruino(line)) ?? DEFAULT_BOARD);
    // The same source gives the same bundle, so this is what the board runs.
    const { places } = await build({
      app,
      board,
      port: options.port,
      config: project.configFor(board),
      withPlaces: true,
    }).catch((error: unknown) => {
      if (!(error instanceof UserError)) throw error;
      console.error(`${error.message}\nTraces will not be mapped.`);
      return { places: undefined };
    });
    const placeFor = traceReader(places);
    console.error(`Listening to ${line.path}. Ctrl-C ends this.`);
    for (;;) {
      const whole = await line.waitFor(/^[^]*\n/, Infinity);
      line.received = line.received.slice(whole![0].length);
      for (const raw of whole![0].split('\n').slice(0, -1)) {
        // The console rubs its prompt out before it prints.
        const text = stripVTControlCharacters(Buffer.from(raw, 'latin1').toString())
          .replace(/\r+$/, '')
          .replace(/^.*\r/, '');
        const place = placeFor(text);
        console.log(place === undefined ? text : `${text}\n    in ${place}`);
      }
    }
  } finally {
    await line.close();
  }
}

/** It only prints a constant, and the program goes on. */
async function askEspruino(line: SerialLine): Promise<string | undefined> {
  const answer = /<<(\w+)>>\r?\n/;
  const earlier = line.received;
  line.send('\x10print("<"+"<"+process.env.BOARD+">>")\n');
  const name = (await line.waitFor(answer, ASK_SECONDS))?.[1];
  line.received = earlier + line.received.replace(answer, '');
  return boardNames.find((each) => loadBoard(each).espruinoNames?.includes(name ?? '') && name !== 'LINUX');
}
