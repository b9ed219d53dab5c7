import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ownPath } from '../../scripts/paths.ts';
import { ask, get } from './client.js';

export const GARAGE_FILE = JSON.parse(readFileSync(ownPath('examples/garage/pinroute.json'), 'utf8'));
delete GARAGE_FILE.$schema;

/** Fits every board. It is longer than a socket's piece, and has text that could end a literal or a comment. */
export const AWKWARD = {
  hostname: 'shed',
  hosts: Array.from({ length: 20 }, (_, index) => `shed-${index}.example.net`),
  pins: {
    'Tür "1" €': { pin: 4, mode: 'output', inverted: true, interlock: "*/ ]] } \\065 \\x41 '${a}` >>" },
    ordinary: { pin: 5, mode: 'output', autoOff: 500, interlock: "*/ ]] } \\065 \\x41 '${a}` >>" },
  },
};

/** A folder to run the command in, with these settings as its pinroute.json, or empty. */
export function folderWith(t, settings) {
  const folder = mkdtempSync(join(tmpdir(), 'pinroute test '));
  t.after(() => rmSync(folder, { recursive: true }));
  if (settings) writeFileSync(join(folder, 'pinroute.json'), JSON.stringify(settings));
  return folder;
}

export async function jsonAt(board, path, ...fields) {
  return JSON.parse(Buffer.from((await ask(board, get(path, ...fields))).body, 'latin1').toString());
}

export const pinNames = async (board) => (await jsonAt(board, '/gpio')).map(({ name }) => name).sort();
