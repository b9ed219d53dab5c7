import { loadBoard } from '../boards';
import type { Build } from '../build';
import { lfsBytesOf } from '../build/lua/lfs';
import { UserError } from '../user-error';
import type { Device } from './device';
import { checksumMessage, lostMessage, noRuntimeMessage, otherBoardMessage } from './messages';
import { IMAGE_FILE, installLua, runningModules, type LuaFiles } from './nodemcu-install';
import { tooLittleLfsMessage, type Partitions } from './nodemcu-partitions';
import { SerialLine } from './serial-line';
import type { Progress, Settings, Secrets } from './set-up';
import { PIECE_BYTES, type StoredProgram } from './stored-config';

/** Longer than a board that is in a boot loop takes to come round. */
const PROBES = 16;
/** Once it is known to be there. It mounts its files before it reads its console. */
const PROBES_AFTER_RESTART = 100;
const PROBE_SECONDS = 0.3;
/** SPIFFS may have to collect its garbage. */
const ANSWER_SECONDS = 20;
/** With what is put around it, within the console's 255 bytes a line. */
const LONGEST_LITERAL = 190;
/** Enough for a record. */
const LONGEST_READ = 1024;

/** The echo of a line never holds `<<`. */
const printing = (expression: string) => `print("<".."<"..tostring(${expression})..">>")\n`;
const ANSWER = /<<(.*)>>|((?:Lua error|stdin):.*)\n/;

/** Open, read as hexadecimal, sum with Adler-32, list, and find. */
const HELPERS = [
  'O=file.open or io.open',
  'function H(n,p,l) local f=O(n,"r") if not f then return "" end local s=f:seek("set",p) and f:read(l) or "" f:close() return (s:gsub(".",function(c) return ("%02x"):format(c:byte()) end)) end',
  'function S(n) local f,a,b=O(n,"r"),1,0 repeat local s=f:read(128) for i=1,#(s or "") do a=(a+s:byte(i))%65521 b=(b+a)%65521 end tmr.wdclr() until not s f:close() return a.." "..b end',
  'function L() local t={} for n in pairs(file.list()) do t[#t+1]=n:match("^pr%x+_[%w.]+$") or n:match("^pinroute.second$") end return table.concat(t," ") end',
  'function Q(n,t) local f,s,p,i=O(n,"r"),"",0 repeat local c=f:read(256) s=s:sub(-#t)..(c or "") p=p+#(c or "") i=s:find(t,1,true) tmr.wdclr() until i or not c f:close() return i and p-#s+i-1 end',
];

/** NodeMCU's Lua console at the other end of a serial port. */
export class NodeMcuBoard implements Device, LuaFiles {
  private readonly line: SerialLine;
  /** Absent if the firmware takes no image from us. */
  private partitions?: Partitions;
  private loadsImage = false;

  constructor(path: string) {
    this.line = new SerialLine(path);
  }

  async connect(asked: string | undefined): ReturnType<Device['connect']> {
    await this.line.open();
    const [, version, chip, half] = await this.hold(
      '_VERSION:sub(5)..(file.open and " esp8266 " or " esp32 ")..1/2',
      /<<(\S+) (\S+) (\S+)>>/,
    );
    const board = loadBoard(`nodemcu-${chip}`);
    if (asked !== board.name) throw new UserError(otherBoardMessage(board.name, asked!));
    if (version !== board.lua!.version || half !== '0.5') {
      throw new UserError(
        `This firmware has Lua ${version}${half === '0.5' ? '' : ' with integers only'}. pinroute needs one with Lua ${board.lua!.version} and floats.`,
      );
    }
    if (chip === 'esp8266' && (await this.evaluate('node.LFS~=nil')) === 'true')
      this.partitions = await this.readPartitions();
    return { board, found: `NodeMCU with Lua ${version} on ${chip}` };
  }

  private async readPartitions(): Promise<Partitions> {
    const answer = await this.evaluate(
      'table.concat({P.lfs_addr,P.lfs_size,P.spiffs_addr,P.spiffs_size}," ")',
      'local P=node.getpartitiontable() ',
    );
    const [lfsAddress, lfsBytes, filesAddress, filesBytes] = answer.split(' ').map(Number);
    return { lfsAddress, lfsBytes, filesAddress, filesBytes };
  }

  /** Asks until the console answers, and keeps pinroute's `init.lua` from starting the app meanwhile. */
  private async hold(expression: string, answer: RegExp, probes = PROBES): Promise<RegExpExecArray> {
    for (let probe = 0; probe < probes; probe++) {
      this.line.send(`\npinroute_hold=1 ${printing(expression)}`);
      const match = await this.line.waitFor(answer, PROBE_SECONDS);
      if (!match) continue;
      // A board that was starting has kept the other probes, whose answers would pass for those of the next steps.
      await this.ask(`\n${printing('"caught up"')}`, /<<caught up>>/);
      return match;
    }
    throw new UserError(
      noRuntimeMessage('NodeMCU', this.line.path, 'https://nodemcu.readthedocs.io/en/release/flash/'),
    );
  }

  async storedProgram(): Promise<StoredProgram> {
    for (const helper of HELPERS) await this.run(helper);
    const modules = await runningModules(this);
    return async (wanted) => {
      await this.run(`T="${[...wanted].map(escape).join('')}"`);
      for (const name of modules) {
        const at = await this.evaluate(`Q("${name}",T)`);
        if (at !== 'nil') return (from) => this.readPiece(name, Number(at) + from);
      }
      return undefined;
    };
  }

  async release(): Promise<void> {
    // The helpers would stay in the heap of a program that goes on.
    await this.run('O,H,S,L,Q,T=nil');
    await this.run('if not pinroute_boot and file.exists("pinroute.id.0") then node.task.post(node.restart) end');
  }

  async install(built: Build, settings: Settings, progress: Progress): Promise<Secrets> {
    const image = this.imageToLoad(built);
    // A restart frees the memory of the running app. The global is gone once it has happened.
    this.line.send('\nR=1 node.restart()\n');
    await this.hold('R', /<<nil>>/, PROBES_AFTER_RESTART);
    for (const helper of HELPERS) await this.run(helper);

    const identity = await installLua(this, built, settings, progress, image);
    this.loadsImage = image !== undefined;
    return identity;
  }

  /** Nothing if the app is to run without LFS. Throws if it can run neither way. */
  private imageToLoad({ image, needsLfs, size }: Build): string | undefined {
    const { partitions } = this;
    const needed = image === undefined ? undefined : lfsBytesOf(image);
    if (partitions && needed !== undefined && needed <= partitions.lfsBytes) return image;
    if (!needsLfs) return undefined;
    if (!partitions)
      throw new UserError(
        "This app's code fits only into LFS, which flash loads only on an ESP8266 with NodeMCU 3. Make the app smaller.",
      );
    if (needed === undefined)
      throw new UserError(
        "This app's code fits only into LFS, and NodeMCU's luac.cross was not found. Put it on the PATH, or name it in LUAC_CROSS.",
      );
    // An update lies beside the running program.
    throw new UserError(tooLittleLfsMessage(needed, partitions, 2 * (size + image!.length)));
  }

  async read(name: string): Promise<string> {
    let bytes = '';
    for (let at = 0; at === bytes.length && at < LONGEST_READ; at += PIECE_BYTES)
      bytes += await this.readPiece(name, at);
    return bytes;
  }

  private async readPiece(name: string, at: number): Promise<string> {
    return Buffer.from(await this.evaluate(`H("${name}",${at},${PIECE_BYTES})`), 'hex').toString('latin1');
  }

  async write(name: string, bytes: string, progress?: (done: number) => void): Promise<void> {
    await this.run(`F=assert(O("${name}","w"),"cannot open ${name}")`);
    for (let at = 0; at < bytes.length; progress?.(at)) {
      let literal = '';
      while (at < bytes.length && literal.length < LONGEST_LITERAL - 4) literal += escape(bytes[at++]);
      if ((await this.evaluate(`F:write("${literal}")`)) === 'nil')
        throw new UserError("The board's flash is full. Delete some of its files.");
    }
    await this.run('F:close()');
    if ((await this.evaluate(`S("${name}")`)) !== adler32(bytes)) throw new UserError(checksumMessage(name));
  }

  async list(): Promise<string[]> {
    return (await this.evaluate('L()')).split(' ');
  }

  erase(name: string): Promise<void> {
    return this.run(`if file.exists("${name}") then file.remove("${name}") end`);
  }

  replace(from: string, to: string): Promise<void> {
    return this.run(`if file.exists("${to}") then file.remove("${to}") end file.rename("${from}","${to}")`);
  }

  /** Loading an image restarts the board too, or else returns why it could not. */
  async restart(): Promise<void> {
    this.line.send(
      this.loadsImage ? `\nprint("Un".."caught "..(node.LFS.reload("${IMAGE_FILE}") or ""))\n` : '\nnode.restart()\n',
    );
  }

  outputUntil(pattern: RegExp, seconds: number): Promise<string> {
    return this.line.textUntil(pattern, seconds);
  }

  close(): Promise<void> {
    return this.line.close();
  }

  private async run(statement: string): Promise<void> {
    await this.evaluate('0', `${statement} `);
  }

  private async evaluate(expression: string, before = ''): Promise<string> {
    const [, value, error] = await this.ask(before + printing(expression), ANSWER);
    if (error !== undefined) throw new UserError(`The board refused a step: ${error.trim()}`);
    return value;
  }

  /** An ESP32's console now and then leaves a line waiting until another comes, so an empty one follows each second. */
  private async ask(text: string, answer: RegExp): Promise<RegExpExecArray> {
    const { line } = this;
    line.send(text);
    for (let second = 0; second < ANSWER_SECONDS; second++) {
      const match = await line.waitFor(answer, 1);
      if (match) return match;
      const { received } = line;
      line.send('\n');
      line.received = received;
    }
    throw new UserError(lostMessage(line.path));
  }
}

/** Also what could pass for an answer in the echo. */
function escape(byte: string): string {
  if (byte === '\n') return '\\n';
  return /[^ -~]|["\\<:]/.test(byte) ? `\\${`${byte.charCodeAt(0)}`.padStart(3, '0')}` : byte;
}

function adler32(bytes: string): string {
  let [a, b] = [1, 0];
  for (const byte of Buffer.from(bytes, 'latin1')) b = (b + (a = (a + byte) % 65521)) % 65521;
  return `${a} ${b}`;
}
