/** The firmware's client, bundled for this process. */
import { build } from 'esbuild';
import type * as NodeParts from '../../boards/node/public-keys';
import type * as Client from '../../firmware/client';
import type * as Sealing from '../../firmware/sealed/client';
import { loadBoard } from '../boards';
import { constantsModule, READ_HEADERS_MARKER } from '../build/generated';
import { ownPath } from '../paths';

export type Firmware = typeof Client & typeof Sealing & typeof NodeParts;

const again = (...files: string[]) => files.map((file) => `export * from ${JSON.stringify(ownPath(file))};`).join('');

export async function loadFirmware(): Promise<Firmware> {
  const modules: Record<string, string | undefined> = {
    [ownPath('firmware/platform.ts')]: again('scripts/request/platform.ts'),
    // Every header is kept.
    [ownPath('firmware/constants.ts')]: constantsModule({ board: loadBoard('node'), port: 0, dnsPort: 0 }).replace(
      READ_HEADERS_MARKER,
      '^.',
    ),
  };
  const { outputFiles } = await build({
    stdin: {
      contents: again('firmware/client/index.ts', 'firmware/sealed/client.ts', 'boards/node/public-keys.ts'),
      resolveDir: ownPath('.'),
    },
    bundle: true,
    format: 'esm',
    platform: 'node',
    write: false,
    tsconfigRaw: {},
    plugins: [
      {
        name: 'replacements',
        setup: (hooks) =>
          hooks.onLoad({ filter: /\.ts$/ }, ({ path }) => (modules[path] ? { contents: modules[path] } : null)),
      },
    ],
  });
  return (await import(
    `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`
  )) as Firmware;
}
