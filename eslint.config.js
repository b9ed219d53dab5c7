import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { rules } from './scripts/lint/rules.js';

const firmware = (...names) => names.map((name) => `firmware/${name}`);
// From the bottom up. A file may import from its own folder and from lower floors, but not from a neighbour.
const FLOORS = [
  firmware('formats'),
  firmware('platform.ts', 'constants.ts'),
  firmware('http', 'crypto', 'storage'),
  firmware('text', 'status', 'stopping'),
  firmware('bodies', 'jobs', 'middleware', 'replies', 'resources', 'streams'),
  firmware('client', 'cookies', 'files'),
  firmware('sealed'),
  firmware('device/common'),
  firmware('device/access'),
  firmware('device/pins', 'device/update'),
  firmware('device/wifi'),
  firmware('ui'),
  firmware('index.ts', 'main.ts'),
  ['api', 'boards', 'sim'],
  ['scripts'],
  ['test'],
];

const forbid = (...patterns) => ({
  'no-restricted-imports': ['error', { patterns: patterns.map(([regex, message]) => ({ regex, message })) }],
});
const noPackages = ['^[^.]', 'Code for a board imports no package, and nothing of Node.'];
// typescript-to-lua compiles these into globals that do not exist, or helpers that do not fit.
const NOT_IN_LUA = ['JSON', 'Date', 'Map', 'Set', 'RegExp', 'Uint8Array', 'decodeURIComponent'];

export default tseslint.config(
  { ignores: ['vendor', 'dist', 'generated'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      // Protocols are made of control bytes.
      'no-control-regex': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  { files: ['**/*.browser.js'], languageOptions: { globals: globals.browser } },
  {
    files: ['{api,boards,firmware,scripts,sim}/**/*.{js,ts}'],
    plugins: { layout: { rules } },
    rules: { 'layout/floors': ['error', FLOORS], 'layout/no-circles': 'error' },
  },
  {
    files: ['firmware/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      ...forbid(noPackages),
      // In Lua, 0 and '' are true.
      '@typescript-eslint/strict-boolean-expressions': [
        'error',
        { allowString: false, allowNumber: false, allowNullableBoolean: true, allowNullableEnum: true },
      ],
      'no-restricted-globals': ['error', ...NOT_IN_LUA, 'Error', 'Promise'],
    },
  },
  {
    // An app awaits what these return, so they pay for Lua's promises.
    files: ['firmware/client/**', 'firmware/jobs/**'],
    rules: { 'no-restricted-globals': ['error', ...NOT_IN_LUA] },
  },
  {
    files: ['firmware/http/**'],
    rules: forbid(noPackages, ['^\\.\\./(?!(platform|constants)$)', 'http knows nothing of the other folders.']),
  },
  {
    files: ['sim/**'],
    rules: forbid(['(^|/)(firmware|pinroute)(/|$)', 'sim runs built bundles only.']),
  },
);
