import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const forbid = (...patterns) => ({
  'no-restricted-imports': ['error', { patterns: patterns.map(([regex, message]) => ({ regex, message })) }],
});
const folders = (...names) => `(^|/)(${names.join('|')})(/|$)`;
const noPackages = ['^[^.]', 'Code for a board imports no package, and nothing of Node.'];
const onlyFirmware = [folders('boards', 'scripts', 'sim', 'test'), 'firmware imports only firmware.'];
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
    files: ['firmware/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      ...forbid(noPackages, onlyFirmware),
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
  { files: ['boards/**'], rules: forbid([folders('scripts', 'sim', 'test'), 'boards imports only firmware.']) },
  {
    files: ['sim/**'],
    rules: forbid([folders('firmware', 'boards', 'scripts', 'test', 'pinroute'), 'sim runs built bundles only.']),
  },
);
