/** The heap that NodeMCU's Lua and JerryScript need. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MODEL, PROGRAM, type KalumaEngine } from '../../sim/kaluma';
import type { Board } from '../boards';
import type { Simulation } from '../simulate';
import { useHeavily } from './peak';

/** Bytes that the program holds after a collection. Code in LFS is not among them. */
export async function luaHeap({ board }: Simulation): Promise<number> {
  return Number(await board.engine.evaluate('SIM.heapUsed()'));
}

/** The most that it holds at any sampled moment of heavy use. */
export async function luaPeak(simulation: Simulation, board: Board): Promise<number> {
  await simulation.board.engine.evaluate('SIM.watchHeap()');
  await useHeavily(simulation, board);
  return Number(await simulation.board.engine.evaluate('SIM.peak'));
}

/**
 * JerryScript's own count of its peak over heavy use, less what the model of Kaluma holds at rest. The turns are played again from
 * files, since the program's text is not in the heap on a board either.
 */
export async function jerryPeak(simulation: Simulation, board: Board, jerry: string): Promise<number> {
  const engine = simulation.board.engine as KalumaEngine;
  const turns: string[] = (engine.transcript = []);
  await simulation.board.powerCycle();
  await useHeavily(simulation, board);
  engine.transcript = undefined;

  const scripts = turns
    .filter(Boolean)
    .map((turn) => (turn === 'start' ? `"use strict";${engine.flash.files.get(PROGRAM)}` : turn));
  const { peak, output } = runJerry(jerry, [MODEL, ...scripts]);
  if (!output.includes('pinroute%3A%20joined')) throw new Error('The turns went another way when played again.');
  const modelAtRest = runJerry(jerry, [MODEL, 'gc()', `new ArrayBuffer(${BALLAST})`]).peak - BALLAST;
  return peak - modelAtRest;
}

/** What the program holds after it has started. */
export function jerryAtRest(code: string, jerry: string): number {
  const atRest = (...scripts: string[]) =>
    runJerry(jerry, [MODEL, ...scripts, 'gc()', `new ArrayBuffer(${BALLAST})`]).peak;
  return atRest(`"use strict";${code}`) - atRest();
}

/** Enough for the peak to be the moment that it is there. */
const BALLAST = 64_000;

function runJerry(jerry: string, scripts: string[]): { peak: number; output: string } {
  const cwd = mkdtempSync(join(tmpdir(), 'pinroute-jerry-'));
  const files = scripts.map((script, index) => (writeFileSync(join(cwd, `${index}`), script), `${index}`));
  const { stdout, stderr } = spawnSync(jerry, ['--mem-stats', '--log-level', '3', ...files], {
    cwd,
    encoding: 'latin1',
  });
  rmSync(cwd, { recursive: true });
  const peak = /Peak allocated = (\d+)/.exec(stdout + stderr)?.[1];
  if (peak === undefined) throw new Error(`${jerry} gave no figures. It must be built with JERRY_MEM_STATS. ${stderr}`);
  return { peak: Number(peak), output: stdout };
}
