import { loadBoard } from '../boards';
import type { Build } from '../build';
import { UserError } from '../user-error';
import type { Device } from './device';
import { checksumMessage, noRuntimeMessage, otherBoardMessage } from './messages';
import { SerialLine } from './serial-line';
import { setUp, type Progress, type Settings, type Secrets } from './set-up';
import { programIn, type StoredProgram } from './stored-config';
import { sendByYmodem } from './ymodem';

/** Kaluma does not answer while it tries to join a network, which takes up to 30 s. */
const ANSWER_SECONDS = 35;
const PROMPT = /\x1b7> /;

/** The echo of a line never holds `<<`. */
const printing = (expression: string) => `\rconsole.log("<"+"<"+(${expression})+">>")\r`;

/**
 * A soft reset does not stop the access point's DHCP server, and closes even a connection whose memory lwIP has freed.
 * So this closes the sockets that are sound, has the driver forget the others, and stops the access point.
 */
const RELEASE_RADIO = `(n=>{
  for(let f=0,s;f<16;f++)if(s=n.get(f)){
    s.close_cb=0;
    if(s.state!=2||(n.write(f,""),!n.errno))n.close(f)
  }
  new(require("pico_cyw43").PicoCYW43Network);
  try{__ieee80211dev.disable_ap_mode()}catch(e){}
})(__netdev)`.replace(/\n */g, '');

const WATCHDOG_MESSAGE =
  'The running program has started the watchdog, which Kaluma cannot stop, and which would restart the board halfway.\n' +
  'Nothing has been written. Connect GPIO 22 to ground while you plug the board in, let it go, and flash again.';

/** Kaluma's console at the other end of a serial port. */
export class KalumaBoard implements Device {
  private readonly line: SerialLine;

  constructor(path: string) {
    this.line = new SerialLine(path);
  }

  async connect(asked: string | undefined): ReturnType<Device['connect']> {
    await this.line.open();
    // The letter ends a transfer that was cut short.
    this.line.send(`a${printing('board.name+" "+process.version')}`);
    const [, name, version] = (await this.line.waitFor(/<<(\S+) (\S+)>>/, ANSWER_SECONDS)) ?? [];
    if (name === undefined)
      throw new UserError(noRuntimeMessage('Kaluma', this.line.path, 'https://kalumajs.org/download/'));
    if (name !== asked) throw new UserError(otherBoardMessage(name, asked!));
    if ((await this.evaluate('!!global.pinrouteWatchdog')) === 'true') throw new UserError(WATCHDOG_MESSAGE);
    const warning = version.startsWith('1.2.') ? undefined : 'pinroute was written for Kaluma 1.2.';
    return { board: loadBoard(name), found: `Kaluma ${version} on ${name}`, warning };
  }

  async storedProgram(): Promise<StoredProgram> {
    return programIn(await this.readProgram());
  }

  /** Kaluma has room for one program only, so the old one is gone as soon as this starts to write. */
  async install({ code }: Build, settings: Settings, progress: Progress): Promise<Secrets> {
    await this.line.ask(`\r${RELEASE_RADIO}\r.reset\r`, /\.reset[^]*\x1b7> /, ANSWER_SECONDS);
    const read = async (name: string) =>
      atob(await this.evaluate(`require("fs").exists("/${name}")&&btoa(require("fs").readFile("/${name}"))||""`));
    const write = async (name: string, bytes: string) => {
      await this.evaluate(`require("fs").writeFile("/${name}",atob("${btoa(bytes)}"))`);
      if ((await read(name)) !== bytes) throw new UserError(checksumMessage(name));
    };
    return setUp({ read, write }, settings, async () => {
      await this.line.ask('.flash -w\r', /YMODEM.*\r\nC/, ANSWER_SECONDS);
      await sendByYmodem(this.line, 'app.js', code, (done) => progress(done, code.length));
      await this.line.waitFor(PROMPT, ANSWER_SECONDS);
      const stored = await this.readProgram();
      if (!stored.includes(`\n${code}\n`.replaceAll('\n', '\r\n'))) throw new UserError(checksumMessage('the program'));
    });
  }

  async restart(): Promise<void> {
    this.line.send('\r.load\r');
  }

  outputUntil(pattern: RegExp, seconds: number): Promise<string> {
    return this.line.textUntil(pattern, seconds);
  }

  close(): Promise<void> {
    return this.line.close();
  }

  /** With the console's own text around it. */
  private async readProgram(): Promise<string> {
    return (await this.line.ask('.flash -r\r', /-r\r\n[^]*\x1b\[0m\r\x1b7> /, ANSWER_SECONDS)).input;
  }

  private async evaluate(expression: string): Promise<string> {
    const [, value, error] = await this.line.ask(
      printing(expression),
      /<<([^>]*)>>[^]*\x1b7> |\x1b\[31m(.*)\r\n/,
      ANSWER_SECONDS,
    );
    if (error !== undefined) throw new UserError(`The board refused a step: ${error}`);
    return value;
  }
}
