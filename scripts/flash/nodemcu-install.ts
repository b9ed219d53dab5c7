/** Puts a build into NodeMCU's file system. Real boards and virtual ones get the same steps. */
import { BootFile, slotFile } from '../../firmware/formats/records';
import type { Output } from '../build/types';
import { setUp, type Progress, type Settings, type Secrets } from './set-up';
import type { Files } from './settings';

export interface LuaFiles extends Files {
  write(name: string, bytes: string, progress?: (done: number) => void): Promise<void>;
  list(): Promise<string[]>;
  erase(name: string): Promise<void>;
  /** In one step, as far as the board allows. */
  replace(from: string, to: string): Promise<void>;
}

export const PROGRAM_FILE = /^pr[\da-f]{8}_/;
export const IMAGE_FILE = 'pinroute.img';
/** The old program needs its own image until the switch, to come back from an update that fails. */
const NEW_IMAGE = 'pinroute.img.new';

/** The new modules go beside the old ones, and `init.lua` switches over. */
export async function installLua(
  files: LuaFiles,
  { code, modules = {} }: Output,
  settings: Settings,
  progress?: Progress,
  image?: string,
): Promise<Secrets> {
  const parts = { ...modules, ...(image !== undefined && { [NEW_IMAGE]: image }) };
  const total = Object.values(parts).join('').length;
  const slot = await runningSlot(files);
  const identity = await setUp(files, settings, async () => {
    await files.erase(BootFile.Try);
    // What an upload that was cut short has left.
    const running = await programOfSlot(files, slot);
    await eraseProgramsBut(files, running);
    let before = 0;
    for (const [name, bytes] of Object.entries(parts)) {
      // A name stands for the contents, so the running program's own files are as they should be.
      if (running === undefined || !name.startsWith(running) || !(await files.list()).includes(name)) {
        await files.write(name, bytes, (done) => progress?.(before + done, total));
      }
      before += bytes.length;
    }
  });
  await files.write('init.new', code);
  if (image !== undefined) await files.replace(NEW_IMAGE, IMAGE_FILE);
  await files.replace('init.new', 'init.lua');
  // An update's program counts for as long as its slot is filled.
  for (const name of [slotFile(1 - slot), slotFile(slot), BootFile.Second]) await files.erase(name);
  await eraseProgramsBut(files, PROGRAM_FILE.exec(Object.keys(modules)[0])![0]);
  return identity;
}

async function runningSlot(files: LuaFiles): Promise<number> {
  return (await files.list()).includes(BootFile.Second) ? 1 : 0;
}

/** The start of its files' names. */
async function programOfSlot(files: LuaFiles, slot: number): Promise<string | undefined> {
  return /pr[\da-f]{8}_/.exec((await files.read(slotFile(slot))) || (await files.read('init.lua')))?.[0];
}

/** The sources of the program that the board starts, in their order. */
export async function runningModules(files: LuaFiles): Promise<string[]> {
  const running = await programOfSlot(files, await runningSlot(files));
  if (running === undefined) return [];
  const modules = (await files.list()).filter((name) => name.startsWith(running) && name.endsWith('.lua'));
  modules.sort((a, b) => a.length - b.length || a.localeCompare(b));
  // After an update, init.lua still describes the program that was flashed.
  return (await files.read('init.lua')).includes(running) ? ['init.lua', ...modules] : modules;
}

async function eraseProgramsBut(files: LuaFiles, kept: string | undefined): Promise<void> {
  for (const name of await files.list()) {
    if (PROGRAM_FILE.test(name) && (kept === undefined || !name.startsWith(kept))) await files.erase(name);
  }
}
