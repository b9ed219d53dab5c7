// Each step throws if it fails, and may return a few words for the report, with no address, network or password.
import { resolve } from 'node:path';
import { loadBoard } from '../../scripts/boards.ts';
import { urlOf } from '../../scripts/deploy/remote.ts';
import { SerialLine } from '../../scripts/flash/serial-line.ts';

/** Thrown by a step that does not apply. */
export class Skip extends Error {}

/** What to type into each runtime's console. Kaluma's starts only the program afresh. */
const RESTARTS = { espruino: '\x10E.reboot()\n', nodemcu: '\nnode.restart()\n', kaluma: '\r.load\r' };

function insist(condition, otherwise) {
  if (!condition) throw new Error(otherwise);
}

/** npm runs a script in the checkout, wherever it was typed. */
const asTyped = (path) => resolve(process.env.INIT_CWD ?? '.', path);
const portOf = ({ options: { device } }) => (process.platform === 'win32' ? device : asTyped(device));
const joined = (board) => board.until('GET /wifi', ({ state }) => state === 'joined', 'it is not on the network');
const programOf = async (board) => (board.kind.lacks?.update ? undefined : (await board.json('GET /firmware')).program);

async function describe(board) {
  const { memory } = await board.json('GET /status');
  return `memory ${memory.used} of ${memory.total}`;
}

async function flash(board) {
  const { wifi, board: name, image, yes } = board.options;
  const flags = [name && `--board=${name}`, image && `--image=${asTyped(image)}`, yes && '--yes'].filter(Boolean);
  const { code, output } = await board.pinroute('flash', `--device=${portOf(board)}`, `--wifi=${wifi}`, ...flags);
  insist(code === 0, 'pinroute flash has failed; see above');
  // Only the name of a network that it has joined is in quotes.
  const [, network, password, url] = /^ +Network +(.+)\n +Password +(.+)\n +URL +(\S+)$/m.exec(output);
  Object.assign(board, { password, reported: network.startsWith('"') ? url : undefined });
  return [...output.matchAll(/^Found (.*)/gm)].at(-1)[1];
}

async function join(board) {
  insist(board.reported, 'it offers its own network instead; see above');
  board.url = urlOf(board.options.address ?? board.reported);
  await joined(board);
  board.kind = loadBoard((await board.json('GET /status')).board);
  return `${board.kind.name}, ${await describe(board)}`;
}

async function toggle(board) {
  const { value: first } = await board.json('GET /gpio/led');
  for (const wanted of [1 - first, first]) {
    for (const request of ['POST /gpio/led/toggle', 'GET /gpio/led'])
      insist((await board.json(request)).value === wanted, `${request} does not give the value ${wanted}`);
  }
}

async function check(board) {
  const { code, output } = await board.pinroute('check', board.url.host, '--pin=led');
  const failures = [...output.matchAll(/^FAIL +(.*)/gm)].map(([, line]) => line);
  insist(code === 0, failures.join('; ') || 'pinroute check has failed; see above');
  return /^\d+ passed.*/m.exec(output)[0];
}

function deploy(board, ...app) {
  if (board.kind.lacks?.update) throw new Skip(board.kind.lacks.update);
  return board.pinroute('deploy', ...app, board.url.host);
}

async function update(board) {
  insist((await deploy(board, 'next.ts')).code === 0, 'pinroute deploy has failed; see above');
  insist((await board.text('GET /board-test')) === 'deployed', 'the new route gives another answer');
}

async function failedUpdate(board) {
  const before = await programOf(board);
  console.log('This update is meant to fail.');
  const { code, output } = await deploy(board, 'broken.ts');
  insist(code !== 0, 'a program that throws was kept');
  insist(output.includes('has gone back to the old one'), 'pinroute deploy did not see the old program come back');
  insist((await programOf(board)) === before, 'another program is running');
  await toggle(board);
}

/** The LED is off after every start, which tells a restart from a board that has only kept running. */
async function restart(board) {
  const before = await programOf(board);
  if ((await board.json('GET /gpio/led')).value === 0) await board.json('POST /gpio/led/toggle');
  insist((await board.json('GET /gpio/led')).value === 1, 'the LED does not go on');
  const line = new SerialLine(portOf(board));
  await line.open();
  try {
    line.send(RESTARTS[board.kind.runtime]);
    await board.until('GET /gpio/led', ({ value }) => value === 0, 'it has not restarted');
    await joined(board);
  } finally {
    await line.close();
  }
  insist((await programOf(board)) === before, 'another program is running');
  await toggle(board);
}

async function restore(board) {
  insist((await deploy(board)).code === 0, 'pinroute deploy has failed; see above');
  await toggle(board);
  return describe(board);
}

/** Nothing can be tried after a vital one has failed. */
export const STEPS = [
  { name: 'flash the stock firmware', run: flash, isVital: true },
  { name: 'join the network', run: join, isVital: true },
  { name: 'toggle the LED', run: toggle },
  { name: 'pinroute check', run: check },
  { name: 'deploy another app', run: update },
  { name: 'survive a failed update', run: failedUpdate },
  { name: 'survive a restart', run: restart },
  { name: 'deploy the stock firmware', run: restore },
];
