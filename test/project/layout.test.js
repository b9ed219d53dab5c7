// The linter's rules for imports, as eslint.config.js sets them, on sources that stand in for real files.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { ESLint } from 'eslint';
import { ownPath } from '../../scripts/paths.ts';

async function complaints(rule, file, source) {
  const eslint = new ESLint({
    cwd: ownPath('.'),
    ruleFilter: ({ ruleId }) => ruleId === `layout/${rule}`,
    // These rules need no types, which are slow to load.
    overrideConfig: { languageOptions: { parserOptions: { projectService: false } } },
  });
  const [{ messages }] = await eslint.lintText(source, { filePath: ownPath(file) });
  return messages.map(({ message }) => message);
}

const everyForm = (path) => [
  `import { a } from '${path}';`,
  `import type { A } from '${path}';`,
  `import '${path}';`,
  `export * from '${path}';`,
  `export type { A } from '${path}';`,
  `type A = import('${path}').A;`,
  `const load = () => import('${path}');`,
  `declare module '${path}' {}`,
];

test('an import may lead down, or stay in its folder', async () => {
  const source = "import '../platform'; import '../http/types'; import './frames';";
  assert.deepEqual(await complaints('floors', 'firmware/streams/new.ts', source), []);
});

test('no form of import may lead up', async () => {
  for (const source of everyForm('./client')) {
    assert.deepEqual(
      await complaints('floors', 'firmware/platform.ts', source),
      ['firmware/platform.ts may not import firmware/client, which is not on a lower floor.'],
      source,
    );
  }
});

test("the floors hold for neighbours, for the device's folders and at the top level", async () => {
  for (const [folder, path, other] of [
    ['firmware/streams', '../bodies/form', 'firmware/bodies'],
    ['firmware/device/pins', '../wifi/wifi', 'firmware/device/wifi'],
    ['firmware/ui', '../../api', 'api'],
    ['boards', '../sim/engine', 'sim'],
    ['sim', '../scripts/paths', 'scripts'],
    ['scripts', '../test/run.js', 'test'],
  ]) {
    assert.deepEqual(await complaints('floors', `${folder}/new.ts`, `import '${path}';`), [
      `${folder} may not import ${other}, which is not on a lower floor.`,
    ]);
  }
});

test('a new folder must be given a floor', async () => {
  assert.deepEqual(await complaints('floors', 'firmware/http2/new.ts', 'export {};'), [
    'firmware/http2/new.ts is on no floor. Add its folder to FLOORS in eslint.config.js.',
  ]);
});

test('no form of import may close a circle', async () => {
  for (const source of everyForm('./engine')) {
    assert.deepEqual(await complaints('no-circles', 'sim/new.ts', source), [], source);
    assert.deepEqual(
      await complaints('no-circles', 'sim/pins.ts', source),
      ['This import leads in a circle: sim/pins.ts > sim/engine.ts > sim/hardware.ts > sim/pins.ts.'],
      source,
    );
  }
});

test('circles are looked for in every part of the source', async () => {
  for (const file of ['api/index', 'boards/node/index', 'firmware/index', 'scripts/config/index']) {
    assert.deepEqual(await complaints('no-circles', `${file}.ts`, "import './index';"), [
      `This import leads in a circle: ${file}.ts > ${file}.ts.`,
    ]);
  }
});
