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

/** JerryScript's own count of its peak over heavy use, less what the model of Kaluma holds at rest. */
export async function jerryPeak(simulation: Simulation, board: Board, jerry: string): Promise<number> {
  const { peak, output } = runJerry(jerry, [
    MODEL,
    ...(await turnsOf(simulation, () => useHeavily(simulation, board))),
  ]);
  if (!output.includes('pinroute%3A%20joined')) throw new Error('The turns went another way when played again.');
  return peak - heldAfter(jerry, []);
}

/** What the program holds after it has started. */
export function jerryAtRest(code: string, jerry: string): number {
  return heldAfter(jerry, [`"use strict";${code}`]) - heldAfter(jerry, []);
}

/** What the program holds after it has started afresh and been used. */
export async function jerryAfterUse(simulation: Simulation, use: () => Promise<void>, jerry: string): Promise<number> {
  return heldAfter(jerry, await turnsOf(simulation, use)) - heldAfter(jerry, []);
}

/** The turns from a fresh start on, to be played again from files, since the program's text is not in the heap on a board either. */
async function turnsOf({ board }: Simulation, use: () => Promise<void>): Promise<string[]> {
  const engine = board.engine as KalumaEngine;
  const turns: string[] = (engine.transcript = []);
  await board.powerCycle();
  await use();
  engine.transcript = undefined;
  return turns
    .filter(Boolean)
    .map((turn) => (turn === 'start' ? `"use strict";${engine.flash.files.get(PROGRAM)}` : turn));
}

function heldAfter(jerry: string, scripts: string[]): number {
  return runJerry(jerry, [MODEL, ...scripts, 'gc()', `new ArrayBuffer(${BALLAST})`]).peak - BALLAST;
}

/** Enough for the peak to be the moment that it is there, and little enough to fit beside the stock firmware. */
const BALLAST = 40_000;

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
