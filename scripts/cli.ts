import { Command, InvalidArgumentError, Option } from 'commander';
import { boardNames, DEFAULT_BOARD } from './boards';
import { manifest } from './paths';
import { UserError } from './user-error';

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError('A port is a number up to 65535.');
  return Number(text);
}

function parseSeconds(text: string): number {
  if (!/^\d*\.?\d+$/.test(text) || Number(text) <= 0 || Number(text) > 1e6)
    throw new InvalidArgumentError('That is no number of seconds.');
  return Number(text);
}

const collect = (text: string, all: string[] = []) => [...all, text];
const boardOption = (fallback: string) =>
  new Option('--board <name>', `the kind of board (default: as in pinroute.json, else ${fallback})`).choices(
    boardNames,
  );
const APP = ['[app]', "the app's TypeScript file (default: the stock firmware)"] as const;
const PASSWORD = ['--password <text>', "the board's password (default: the one it has, else a new one)"] as const;
const KEY = ['--key <text>', 'its key for sealed messages (default: the one it has, else a new one)'] as const;
const DEVICE = [
  '--device <path>',
  'the serial port, such as COM3 (default: the one board that is plugged in)',
] as const;
const PORT = ['--port <number>', 'the port that the board serves on (default: 80)', parsePort] as const;
const SET_UP = `
Without a pinroute.json, a board keeps its pins and its name.
With one that holds only {}, it goes back to the default.`;

const program = new Command('pinroute')
  .description('Web-server firmware for Wi-Fi microcontrollers.')
  .version(manifest.version);

/** Each command loads its own code when it runs, so that `--help` is quick. */
function command(name: string, description: string, example: string): Command {
  return program
    .command(name)
    .description(description)
    .addHelpText('after', `\nExample:\n  pinroute ${name} ${example}`.trimEnd())
    .action(async (...args: unknown[]) => {
      const { run } = (await import(`./commands/${name}.ts`)) as { run(...args: unknown[]): Promise<void> };
      await run(...args);
    });
}

command('init', 'Make a new project.', 'garage --board esp32c3')
  .argument('[folder]', 'by default this one')
  .addOption(boardOption('what the board says it is'))
  .option('--no-install', 'do not run npm install');

command('sim', 'Run a virtual board on 127.0.0.1.', 'app.ts --board esp32c3 --port 3000')
  .argument(...APP)
  .addOption(boardOption(DEFAULT_BOARD))
  .addOption(
    new Option(
      '--engine <name>',
      'a model on Node, or a real interpreter (default: node, and lua for NodeMCU)',
    ).choices(['node', 'espruino', 'lua', 'jerry']),
  )
  .option('--port <number>', 'the port to serve on; 0 takes any free one', parsePort, 8080)
  .option('--network <ssid:password>', 'put a network in range; may be repeated', collect)
  .option('--peer <host=port>', "lead the app's calls to that host to this port of 127.0.0.1; may be repeated", collect)
  .option('--state <folder>', "keep the board's flash there")
  .option(...PASSWORD)
  .option(...KEY);

command('build', 'Write the bundle that a board runs.', 'app.ts --board esp32c3 --out dist')
  .argument(...APP)
  .addOption(boardOption(DEFAULT_BOARD))
  .option('--out <folder>', 'where app.js goes, or init.lua and its modules', 'dist')
  .option('--openapi', 'also describe the routes, in openapi.json')
  .option(...PORT);

command('flash', 'Install on a board over USB.', 'app.ts --device /dev/ttyUSB0')
  .addHelpText('after', SET_UP)
  .argument(...APP)
  .addOption(boardOption('what the board says it is'))
  .option('--wifi <ssid:password>', 'the network for the board to join')
  .option(...DEVICE)
  .option('--image <path>', "for a chip without Espruino: a release's folder, or one image of the whole flash")
  .option('--yes', 'erase a chip without Espruino without asking')
  .option(...PORT)
  .option(...PASSWORD)
  .option(...KEY);

command('deploy', 'Update boards over Wi-Fi.', 'app.ts garage.local 192.168.1.21 --password PASSWORD')
  .addHelpText('after', SET_UP)
  .usage('[options] [app] <host...>')
  .argument('<words...>', "the app's file (default: the stock firmware), and each board as HOST or PASSWORD@HOST")
  .addOption(boardOption('what each board says it is'))
  .option('--password <text>', "the boards' password (default: PINROUTE_PASSWORD)");

command('monitor', "Show a board's log, with the source's places in its traces.", 'app.ts')
  .argument(...APP)
  .addOption(boardOption('what Espruino says it is'))
  .option(...DEVICE)
  .option(...PORT);

command('ports', 'List the boards that are plugged in.', '');

command('check', 'Try a board on the network, harmlessly, and print a report.', '192.168.4.1 --pin led')
  .argument('<host>', "the board's address")
  .option('--password <text>', "the board's password (default: PINROUTE_PASSWORD)")
  .option('--pin <name>', 'switch this output over and back; no other pin is moved');

command(
  'request',
  "Send a request with the firmware's own client, and print the reply's body.",
  `PUT garage.local/gpio/door --bearer PASSWORD --json '{"value":1}'`,
)
  .usage('[options] [method] <url>')
  .argument('<method>', 'by default GET, or POST with a body')
  .argument('[url]', 'http:// may be left out')
  .option('-H, --header <name: value>', 'add a header; may be repeated', collect)
  .option('--json <text>', 'send JSON')
  .option('--form <name=value>', 'send a form; may be repeated', collect)
  .option('--file <name=path>', 'send a file in a multipart form; may be repeated', collect)
  .option('--body <path>', "send a file's bytes as they are; - is standard input")
  .option('--basic <user:password>', 'authenticate by Basic')
  .option('--digest <user:password>', 'authenticate by Digest')
  .option('--bearer <token>', "authenticate by a token, such as a board's password")
  .option('--seal <key>', 'seal the request with a shared key')
  .option('--seal-own <pem>', 'seal it with this private key, and --seal-peer')
  .option('--seal-peer <pem>', "the server's public key")
  .option('-o, --output <path>', 'write the body of a 2xx reply there, once it is whole')
  .option('--timeout <seconds>', 'for all of it', parseSeconds, 30)
  .option('--no-follow', 'take a redirect for the reply')
  .option('--insecure', 'take any certificate')
  .option('-v, --verbose', 'show the heads on standard error')
  .addHelpText(
    'after',
    '\nExit codes:\n  0 fine   1 usage   3 redirect   4 status 4xx   5 status 5xx   6 DNS\n  7 connection   8 timeout   9 protocol   10 TLS   11 limit   12 seal',
  );

/** A system error, such as a folder that cannot be written, names its cause and its path. */
function report(error: unknown): void {
  const isExpected = error instanceof UserError || (error instanceof Error && 'syscall' in error);
  if (process.env.PINROUTE_DEBUG) console.error(error);
  else if (isExpected) console.error(error.message);
  else
    console.error(`${String(error)}\nThat is a fault in pinroute. For a report, run it again with PINROUTE_DEBUG=1.`);
  process.exitCode = 1;
}

// Whoever read the output, such as `head`, has had enough.
process.stdout.on('error', () => undefined);
process.on('uncaughtException', (error) => (report(error), process.exit()));
await program.parseAsync().catch(report);
