import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { EngineSetting } from '../engine';
import { GuestEngine, type Effects } from '../guest/engine';
import { startProgram, type Interpreter } from '../guest/interpreter';
import { narrowed } from './narrow';

/** The name under which the flash keeps what `node.LFS.reload` was given. No file can have it. */
export const LFS_IMAGE = '\0lfs';
/** Which program's modules that image stands for. Without this, it is that of `init.lua`. */
export const LFS_PROGRAM = '\0lfs program';
/** The console drops what is beyond this in a line. */
const LONGEST_LINE = 255;
/** With less of its heap free, an ESP32 fails requests: the rest is in small pieces, or its radio needs it. */
const ESP32_RESERVE = 36_000;
/** What an ESP32 takes for each byte that Lua 5.3 from npm counts, for the stock firmware. Line numbers cost it less. */
const ESP32_BYTES_PER_COUNTED = 0.89;

const NARROWING = ['narrow', 'narrow-library', 'narrow-modules'];

const modelFile = (name: string) => readFileSync(new URL(`${name}.lua`, import.meta.url), 'latin1');

/** Runs Lua against a model of NodeMCU: on real Lua from npm, or on NodeMCU's own VM in `luac.cross`. */
export class NodeMcuEngine extends GuestEngine {
  /** An ESP8266's: the size of LFS, and the address and size of the file system. They count from the next start. */
  partitions = [0x40000, 0xb0000, 0x34d000];
  private line = '';
  /** The guest has only some of its files yet, and must not answer. */
  private isLoading = false;

  constructor(
    setting: EngineSetting,
    private readonly luacCross?: string,
  ) {
    super(setting, 'spiffs.json');
  }

  private get isNarrowed(): boolean {
    return this.setting.model.lua!.chip === 'esp32' && this.luacCross === undefined;
  }

  protected async startInterpreter(): Promise<Interpreter> {
    const { chip, version } = this.setting.model.lua!;
    // Each is a function of its own, since NodeMCU's VM allows one only 50 locals.
    const model = ['core', 'files', 'net', 'hardware', chip, ...(this.isNarrowed ? NARROWING : [])]
      .map((name) => `;(function() ${modelFile(name)}\nend)()`)
      .join('\n');
    // The model keeps the functions that the narrowing replaces.
    const source = `local math, tonumber = math, tonumber SIM = { chip = "${chip}" }${model}`;
    if (this.luacCross === undefined) return startWasm(version, source);
    writeFileSync(join(this.setting.folder, 'model.lua'), `${source}\n${modelFile('serve')}`, 'latin1');
    // Its Lua 5.1 has no standard streams, and can open only true pipes in their place.
    return startProgram(['sh', '-c', 'cat | "$0" -e model.lua 2>&1 | cat', this.luacCross], this.setting.folder);
  }

  /** Each turn starts with whether the station is on a network, which the driver knows before it tells. */
  protected turnFor(line: string): string {
    return `${this.setting.hardware.radio!.station ? 1 : 0} ${line}`;
  }

  protected async boot(why: string): Promise<void> {
    const { heapBytes, storageBytes } = this.setting.model;
    const { api } = this.setting.hardware.radio!;
    api.on('associated', () => void this.send('wifi', 'associated'));
    api.on('connected', (details) => void this.send('wifi', 'address', (details as { ip: string }).ip));
    api.on('disconnected', (details) => void this.send('wifi', 'left', (details as { reason: string }).reason));
    this.line = '';
    this.isLoading = true;
    await this.sendFiles([...this.flash.files.keys()].filter((name) => !name.startsWith('\0')));
    if (this.isNarrowed) await this.sendNarrowed();
    if (this.setting.model.lua!.chip === 'esp8266') await this.send('partitions', ...this.partitions);
    // The simulator's own restarts count as a press of the reset button.
    const cause = this.setting.hardware.watchdog.hasBitten && why === 'power' ? 'watchdog' : why;
    const { files } = this.flash;
    const inLfs = files.has(LFS_IMAGE)
      ? /pr\w{8}_/.exec(files.get(LFS_PROGRAM) || files.get('init.lua') || '')?.[0]
      : '';
    this.isLoading = false;
    await this.send('boot', cause, inLfs ?? '', heapBytes!, storageBytes);
    if (this.isNarrowed && !inLfs)
      await this.send('limit', Math.floor((heapBytes! - ESP32_RESERVE) / ESP32_BYTES_PER_COUNTED));
  }

  private async sendNarrowed(): Promise<void> {
    for (const [name, source] of [...this.flash.files]) {
      const text = name.endsWith('.lua') ? narrowed(source) : undefined;
      if (text !== undefined && text !== source) await this.send('narrowed', name, text);
    }
  }

  type(bytes: string): void {
    if (this.isLoading) return;
    for (const byte of bytes) {
      if (byte === '\n') void this.send('console', this.line);
      this.line = byte === '\n' ? '' : (this.line + byte.replace('\r', '')).slice(0, LONGEST_LINE);
      if (this.interpreter) this.setting.output(byte);
    }
  }

  async exchange(datagram: string): Promise<string | undefined> {
    return (await this.send('datagram', datagram)) as string | undefined;
  }

  protected ownEffects(): Effects {
    const radio = () => this.setting.hardware.radio!.api;
    const words = (network: object) => {
      const { ssid, rssi, authMode } = network as { ssid: string; rssi: number; authMode: string };
      return [ssid, rssi, authMode === 'open' ? 0 : 3];
    };
    return {
      restart: () => void this.begin('crash'),
      lfs: (name) => {
        this.flash.write(LFS_IMAGE, this.flash.files.get(name)!);
        this.flash.write(LFS_PROGRAM, /^pr\w{8}_/.exec(name)?.[0] ?? '');
      },
      partitions: (...numbers) => (this.partitions = numbers.map(Number)),
      connect: (ssid, password) => radio().connect(ssid, { password }),
      disconnect: () => radio().disconnect(),
      address: (ip) => radio().setIP({ ip }, () => undefined),
      hostname: (name) => radio().setHostname(name),
      accessPoint: (ssid, password) =>
        ssid === undefined ? radio().stopAP() : radio().startAP(ssid, { password: password || undefined }),
      scan: () => radio().scan((networks) => void this.send('wifi', 'scanned', ...networks.flatMap(words))),
    };
  }
}

async function startWasm(version: '5.1' | '5.3', model: string): Promise<Interpreter> {
  const { lua, lauxlib, lualib } = await (version === '5.1'
    ? import('lua-wasm-bindings/dist/lua.51.js')
    : import('lua-wasm-bindings/dist/lua.53.js'));
  const state = lauxlib.luaL_newstate();
  lualib.luaL_openlibs(state);
  const run = (source: string) => {
    const hasFailed = lauxlib.luaL_dostring(state, source);
    const result = lua.lua_isstring(state, -1) ? lua.lua_tostring(state, -1) : '';
    lua.lua_settop(state, 0);
    if (hasFailed) throw new Error(result);
    return result;
  };
  run(model);
  return { run: async (line) => run(`return SIM.turn("${line}")`), stop: async () => lua.lua_close(state) };
}
