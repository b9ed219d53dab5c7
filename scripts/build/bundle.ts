import * as esbuild from 'esbuild';
import { isBuiltin } from 'node:module';
import { relative } from 'node:path';
import * as shimExports from '../../boards/espruino/shims';
import { manifest, ownPath } from '../paths';
import { UserError } from '../user-error';
import { ESPRUINO_MODULES } from './espruino-api';
import { constantsModule, pageModule, type Target } from './generated';

/** A call of this name hands the shims to the later steps, under whatever names the bundler gave them. */
export const SHIMS_MARKER = '__pinrouteShims';

export interface Bundle {
  code: string;
  /** Its sources are relative to the working directory. */
  map: string;
}

/** Gathers and shakes the app, in modern JavaScript still, so that faults can be traced to their source. */
export async function bundle(entry: string, target: Target): Promise<Bundle> {
  const shims = `{ ${Object.keys(shimExports).join()} }`;
  try {
    const { outputFiles } = await esbuild.build({
      stdin: {
        contents: `
          import ${JSON.stringify(ownPath('boards/espruino/platform.ts'))};
          import ${shims} from ${JSON.stringify(ownPath('boards/espruino/shims.ts'))};
          import ${JSON.stringify(entry)};
          ${SHIMS_MARKER}(${shims});`,
        resolveDir: process.cwd(),
      },
      absWorkingDir: process.cwd(),
      bundle: true,
      format: 'cjs',
      platform: 'neutral',
      mainFields: ['module', 'main'],
      target: 'es2022',
      // Not minified yet: that would work out the length of 'é' in characters.
      outfile: 'app.js',
      sourcemap: 'external',
      sourcesContent: false,
      write: false,
      logLevel: 'silent',
      plugins: [imports(), replacements(target)],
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

function imports(): esbuild.Plugin {
  return {
    name: 'imports',
    setup(build) {
      build.onResolve({ filter: /^pinroute($|\/)/ }, ({ path }) => {
        const file = manifest.exports[path.replace('pinroute', '.')];
        if (file?.startsWith('./firmware/')) return { path: ownPath(file) };
        if (file) return { errors: [{ text: `"${path}" is for tests on the computer, and cannot run on a board.` }] };
        const known = Object.keys(manifest.exports).map((name) => name.replace('.', 'pinroute'));
        return { errors: [{ text: `There is no "${path}". Choose from ${known.join(', ')}.` }] };
      });
      build.onResolve({ filter: /^[^./]/ }, ({ path, kind }) => {
        if (kind === 'require-call' && ESPRUINO_MODULES.includes(path)) return { path, external: true };
        return isBuiltin(path)
          ? { errors: [{ text: `"${path}" is a module of Node, and a board has no Node.` }] }
          : null;
      });
    },
  };
}

/** Fills in the modules that the firmware only declares. */
function replacements(target: Target): esbuild.Plugin {
  const modules: Record<string, () => string> = {
    [ownPath('firmware/platform.ts')]: () => `export * from '../boards/espruino/platform';`,
    [ownPath('firmware/constants.ts')]: () => constantsModule(target),
    [ownPath('firmware/ui/packed.ts')]: () => pageModule(target),
  };
  return {
    name: 'replacements',
    setup(build) {
      build.onLoad({ filter: /\.ts$/ }, ({ path }) => (path in modules ? { contents: modules[path]() } : null));
    },
  };
}
