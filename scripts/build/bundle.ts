import * as esbuild from 'esbuild';
import { isBuiltin } from 'node:module';
import { basename, relative } from 'node:path';
import * as espruinoShims from '../../boards/espruino/shims';
import type { Board } from '../boards';
import { entryPoints, ownPath } from '../paths';
import { UserError } from '../user-error';
import { SHIMS_MARKER, STANDARD_SHIMS } from './byte-strings';
import { ESPRUINO_MODULES } from './espruino-api';
import { constantsModule, pageModule, type Target } from './generated';
import { NODE_ONLY, noNodeFor } from './node-modules';
import type { Bundle } from './program';

/** A bundle for NodeMCU is only looked at, and never runs, so its platform is left out. */
const LUA_PLATFORM = 'lua-platform';
const KALUMA_MODULES =
  'adc at button events flash fs gpio graphics http i2c led net path pico_cyw43 pwm rp2 rtc sdcard spi storage stream uart url vfs_fat vfs_lfs wdt wifi'.split(
    ' ',
  );

/** Gathers and shakes the app, in modern JavaScript still, so that faults can be traced to their source. */
export async function bundle(entry: string, target: Target): Promise<Bundle> {
  try {
    const { outputFiles } = await esbuild.build({
      stdin: { contents: startOf(entry, target.board), resolveDir: process.cwd() },
      absWorkingDir: process.cwd(),
      bundle: true,
      format: 'cjs',
      platform: target.board.runtime === 'node' ? 'node' : 'neutral',
      mainFields: ['module', 'main'],
      target: 'es2022',
      // Not minified yet: that would work out the length of 'é' in characters.
      outfile: 'app.js',
      sourcemap: 'external',
      sourcesContent: false,
      write: false,
      logLevel: 'silent',
      plugins: [imports(target.board), replacements(target)],
    });
    return { map: outputFiles[0].text, code: outputFiles[1].text };
  } catch (error) {
    const { errors } = error as Partial<esbuild.BuildFailure>;
    if (!errors) throw error;
    const lines = errors.map(({ location, text }) =>
      location ? `${relative('.', location.file)}:${location.line}:${location.column + 1}: ${text}` : text,
    );
    throw new UserError(lines.join('\n'));
  }
}

/** The adapter comes first, so that what it does at boot is done before any of the app runs. */
function startOf(entry: string, { runtime }: Board): string {
  const app = `import ${JSON.stringify(entry)};`;
  if (runtime === 'nodemcu') return app;
  const isEspruino = runtime === 'espruino';
  const shims = `{ ${(isEspruino ? Object.keys(espruinoShims) : Object.values(STANDARD_SHIMS)).join()} }`;
  return `
    import ${JSON.stringify(ownPath(`boards/${runtime}/platform.ts`))};
    import ${shims} from ${JSON.stringify(ownPath(`boards/${isEspruino ? runtime : 'standard'}/shims.ts`))};
    ${app}
    ${SHIMS_MARKER}(${shims});`;
}

function imports({ name: board, runtime, lacks }: Board): esbuild.Plugin {
  return {
    name: 'imports',
    setup(build) {
      build.onResolve({ filter: /^pinroute($|\/)/ }, ({ path }) => {
        const file = entryPoints[path] as string | undefined;
        const reason = lacks?.[path.replace('pinroute/', '')];
        if (reason) return { errors: [{ text: `"${path}" cannot run on ${board}: ${reason}.` }] };
        const isIn = (folder: string) => file?.startsWith(ownPath(`${folder}/`));
        if (isIn('firmware') || isIn(`boards/${runtime}`)) return { path: file };
        if (isIn('boards')) return { errors: [{ text: `"${path}" runs only on the node board.` }] };
        if (file) return { errors: [{ text: `"${path}" is for the computer, and cannot run on a board.` }] };
        const known = Object.keys(entryPoints);
        return { errors: [{ text: `There is no "${path}". Choose from ${known.join(', ')}.` }] };
      });
      build.onResolve({ filter: /^[^./]/ }, ({ path, kind }) => {
        if (runtime === 'node' || path === LUA_PLATFORM) return runtime === 'node' ? null : { path, external: true };
        const isOwnModule = runtime === 'espruino' ? ESPRUINO_MODULES.includes(path) : KALUMA_MODULES.includes(path);
        if (kind === 'require-call' && isOwnModule) return { path, external: true };
        if (!isBuiltin(path)) return null;
        const mayBeDropped = kind === 'require-call' && runtime !== 'nodemcu';
        return mayBeDropped ? { path: NODE_ONLY + path, external: true } : { errors: [{ text: noNodeFor(path) }] };
      });
    },
  };
}

/** Fills in the modules that the firmware only declares. */
function replacements(target: Target): esbuild.Plugin {
  const { runtime } = target.board;
  const modules: Record<string, () => string> = {
    [ownPath('firmware/platform.ts')]: () =>
      `export * from '${runtime === 'nodemcu' ? LUA_PLATFORM : `../boards/${runtime}/platform`}';`,
    [ownPath('firmware/constants.ts')]: () => constantsModule(target),
    [ownPath('firmware/ui/packed.ts')]: () => pageModule(target),
    // For the stock firmware. An app that imports it is refused.
    ...(target.board.lacks?.update && {
      [ownPath('firmware/device/update/update.ts')]: () => "export { configOnly as updates } from './config';",
    }),
  };
  return {
    name: 'replacements',
    setup(build) {
      // Each file that passes the filter costs a round trip from the bundler.
      const filter = new RegExp(
        Object.keys(modules)
          .map((path) => `${basename(path)}$`)
          .join('|'),
      );
      build.onLoad({ filter }, ({ path }) => (path in modules ? { contents: modules[path]() } : null));
    },
  };
}
