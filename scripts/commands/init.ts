import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { loadBoard } from '../boards';
import { manifest, ownPath } from '../paths';
import { UserError } from '../user-error';

interface Package {
  scripts?: object;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

const SCRIPTS = {
  start: 'pinroute sim app.ts',
  test: 'node --test',
  typecheck: 'tsc',
  build: 'pinroute build app.ts',
  flash: 'pinroute flash app.ts',
  deploy: 'pinroute deploy app.ts',
};

const TSCONFIG = {
  compilerOptions: {
    target: 'es2022',
    module: 'preserve',
    lib: ['es2022', 'dom'],
    types: [],
    strict: true,
    skipLibCheck: true,
    noEmit: true,
  },
};

const asJson = (value: object) => `${JSON.stringify(value, undefined, 2)}\n`;

export async function run(folder = '.', options: { board?: string; install: boolean }): Promise<void> {
  const files = {
    'app.ts': appFor(options.board),
    'app.test.mjs': readFileSync(ownPath('template/app.test.mjs'), 'utf8'),
    'pinroute.json': asJson({ $schema: 'node_modules/pinroute/pinroute.schema.json', format: 1, board: options.board }),
    'tsconfig.json': asJson(TSCONFIG),
  };
  const taken = Object.keys(files).filter((name) => existsSync(join(folder, name)));
  if (taken.length > 0)
    throw new UserError(`${resolve(folder)} has ${taken.join(', ')} already. Name a new folder: pinroute init garage`);

  const project = projectIn(folder);
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries({ ...files, 'package.json': asJson(project) }))
    writeFileSync(join(folder, name), text);
  if (!existsSync(join(folder, '.gitignore'))) writeFileSync(join(folder, '.gitignore'), 'node_modules/\ndist/\n');

  // Through a shell, since npm is a script on Windows.
  const isInstalled =
    options.install &&
    spawnSync('npm install --no-audit --no-fund', { cwd: folder, shell: true, stdio: 'inherit' }).status === 0;
  if (options.install && !isInstalled) process.exitCode = 1;
  const steps = [
    folder === '.' ? [] : `cd ${/^[\w./-]+$/.test(folder) ? folder : `"${folder}"`}`,
    isInstalled ? [] : 'npm install',
    'npm start',
    'npm test',
    options.board === 'node' ? [] : 'npm run flash',
  ];
  console.log(
    `\nThe project is made. Next:\n\n${steps
      .flat()
      .map((step) => `  ${step}`)
      .join('\n')}`,
  );
}

/** Without the parts that the board lacks. */
function appFor(name: string | undefined): string {
  const lacking = Object.keys((name && loadBoard(name).lacks) || {}).join('|');
  const app = readFileSync(ownPath('template/app.ts'), 'utf8');
  if (lacking === '') return app;
  return app
    .replace(new RegExp(`^import .* 'pinroute/(${lacking})';\n|(, )?\\b(${lacking})s?\\(\\)`, 'gm'), '')
    .replace(/^\/\/.*\n(?=[^]*use: \[\])| {2}use: \[\],\n/gm, '');
}

/** A package.json that is there keeps all that it has. */
function projectIn(folder: string): object {
  const old = readPackage(join(folder, 'package.json'));
  const name = basename(resolve(folder))
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '-')
    .replace(/^-|-$/g, '');
  const has = (dependency: string) =>
    (old?.dependencies?.[dependency] ?? old?.devDependencies?.[dependency]) !== undefined;
  const added = {
    ...(!has('pinroute') && { pinroute: ownSpecifier() }),
    ...(!has('typescript') && { typescript: manifest.dependencies.typescript }),
  };
  // What `npm init` leaves there only says that there are no tests.
  const scripts = Object.entries(old?.scripts ?? {}).filter(([, line]) => !`${line}`.includes('no test specified'));
  const type = old && Object.keys(old).some((key) => key === 'type') && scripts.length > 0 ? {} : { type: 'module' };
  return {
    name: name || 'app',
    private: true,
    ...old,
    ...type,
    scripts: { ...SCRIPTS, ...Object.fromEntries(scripts) },
    devDependencies: { ...old?.devDependencies, ...added },
  };
}

function readPackage(path: string): Package | undefined {
  try {
    return existsSync(path) ? (JSON.parse(readFileSync(path, 'utf8').replace(/^\ufeff/, '')) as Package) : undefined;
  } catch (error) {
    throw new UserError(`${path} cannot be read: ${(error as Error).message}`);
  }
}

/** The new project gets pinroute from where this copy came. */
function ownSpecifier(): string {
  const own = realpathSync(ownPath('.'));
  if (basename(dirname(own)) !== 'node_modules') return `file:${own}`;
  const owner = dirname(dirname(own));
  const { dependencies, devDependencies } = readPackage(join(owner, 'package.json')) ?? {};
  const specifier = dependencies?.pinroute ?? devDependencies?.pinroute ?? `file:${own}`;
  return specifier.startsWith('file:') ? `file:${resolve(owner, specifier.slice('file:'.length))}` : specifier;
}
