// npm run test:board: the main job on a real board, through the command and the network, as its owner would do it.
import { Command, InvalidArgumentError, Option } from 'commander';
import { boardNames } from '../../scripts/boards.ts';
import { urlOf } from '../../scripts/deploy/remote.ts';
import { parseNetwork } from '../../scripts/network.ts';
import { manifest } from '../../scripts/paths.ts';
import { BoardUnderTest } from './board.js';
import { Skip, STEPS } from './steps.js';

const NOTICE = "This test replaces the board's program and its saved network, and switches the pin of its LED.";

/** Refuses a bad value before the board is touched. */
const checkedBy = (check) => (text) => {
  try {
    check(text);
  } catch (error) {
    program.error(error.message);
  }
  return text;
};

function parseSeconds(text) {
  if (!/^[1-9]\d{0,4}$/.test(text)) throw new InvalidArgumentError('That is no number of seconds.');
  return Number(text);
}

const program = new Command('npm run test:board --')
  .description(NOTICE)
  .requiredOption('--device <path>', "the board's serial port")
  .requiredOption(
    '--wifi <ssid:password>',
    'a network for it to join, which this computer is on',
    checkedBy(parseNetwork),
  )
  .option('--address <host[:port]>', 'where to reach it (default: the address that it reports)', checkedBy(urlOf))
  .addOption(new Option('--board <name>', 'needed for NodeMCU and Kaluma').choices(boardNames))
  .option('--image <path>', 'as for flash')
  .option('--yes', 'erase a chip without Espruino without asking')
  .option('--timeout <seconds>', 'how long the board may take to come onto the network', parseSeconds, 300);
const board = new BoardUnderTest(program.parse().opts());
console.log(NOTICE);

const results = [];
let isStopped = false;
for (const { name, run, isVital } of STEPS) {
  if (isStopped) {
    results.push(['skip', name, 'an earlier step has failed']);
    continue;
  }
  console.log(`\n== ${name}`);
  try {
    results.push(['ok', name, await run(board)]);
  } catch (error) {
    const isSkipped = error instanceof Skip;
    // A system's message would name the address.
    results.push([isSkipped ? 'skip' : 'FAIL', name, error.syscall ? error.code : error.message]);
    isStopped = isVital && !isSkipped;
  }
}

const count = (wanted) => results.filter(([outcome]) => outcome === wanted).length;
console.log(
  `\n\`\`\`\npinroute test:board ${manifest.version}, on Node ${process.versions.node} and ${process.platform}\n`,
);
for (const [outcome, name, detail] of results)
  console.log(`${outcome.padEnd(5)} ${name}${detail ? `: ${detail}` : ''}`);
console.log(`\n${count('ok')} passed, ${count('FAIL')} failed, ${count('skip')} skipped\n\`\`\``);
if (count('FAIL') > 0) process.exitCode = 1;
