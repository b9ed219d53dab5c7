import { Command, InvalidArgumentError, Option } from 'commander';
import { boardNames, DEFAULT_BOARD } from './boards';
import { UserError } from './user-error';

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError('A port is a number up to 65535.');
  return Number(text);
}

const boardOption = (fallback: string) =>
  new Option('--board <name>', `the kind of board (default: as in pinroute.json, else ${fallback})`).choices(
    boardNames,
  );
const program = new Command('pinroute').description('Web-server firmware for Wi-Fi microcontrollers.');

/** Each command loads its own code when it runs, so that `--help` is quick. */
function command(name: string, description: string, example: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('[app]', "the app's TypeScript file (default: the stock firmware)")
    .addHelpText('after', `\nExample:\n  pinroute ${name} ${example}`)
    .action(async (app: string | undefined, options: unknown) => {
      const { run } = (await import(`./commands/${name}.ts`)) as { run(app: unknown, options: unknown): Promise<void> };
      await run(app, options);
    });
}

command('sim', 'Run a virtual board on 127.0.0.1.', 'app.ts --board esp8266 --port 3000')
  .addOption(boardOption(DEFAULT_BOARD))
  .addOption(
    new Option(
      '--engine <name>',
      'a model on Node, or a real interpreter (default: node, and lua for NodeMCU)',
    ).choices(['node', 'espruino', 'lua', 'jerry']),
  )
  .option('--port <number>', 'the port to serve on; 0 takes any free one', parsePort, 8080)
  .option('--network <ssid:password>', 'put a network in range; may be repeated', (text, all?: string[]) => [
    ...(all ?? []),
    text,
  ])
  .option('--state <folder>', "keep the board's flash there")
  .option('--password <text>', "the board's password (default: the one it has, else a new one)");

command('build', 'Write the bundle that a board runs.', 'app.ts --board esp8266 --out dist')
  .addOption(boardOption(DEFAULT_BOARD))
  .option('--out <folder>', 'where app.js goes, or init.lua and its modules', 'dist')
  .option('--port <number>', 'the port that the board serves on (default: 80)', parsePort);

command('flash', 'Install on a board over USB.', 'app.ts --device /dev/ttyUSB0')
  .addOption(boardOption('what the board says it is'))
  .option('--wifi <ssid:password>', 'the network for the board to join')
  .option('--device <path>', 'the serial port (default: the one board that is plugged in)')
  .option('--port <number>', 'the port that the board serves on (default: 80)', parsePort)
  .option('--password <text>', "the board's password (default: the one it has, else a new one)");

try {
  await program.parseAsync();
} catch (error) {
  // A system error, such as a folder that cannot be written, names its cause and its path.
  if (!(error instanceof UserError || (error instanceof Error && 'syscall' in error))) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
