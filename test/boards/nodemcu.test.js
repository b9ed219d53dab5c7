import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, describe, test } from 'node:test';
import tstl from 'typescript-to-lua';
import { useHeavily } from '../../scripts/bench/peak.ts';
import { loadBoard } from '../../scripts/boards.ts';
import { build } from '../../scripts/build/index.ts';
import { ownPath } from '../../scripts/paths.ts';
import { buildOnce } from '../support/builds.js';
import { ask, Client, get, until, withBody } from '../support/client.js';
import { pinroute } from '../support/command.js';
import { boot, LUA_51, LUA_53, onEach, SLOW, VM_51, withQuick } from '../support/lanes.js';

const folder = mkdtempSync(join(tmpdir(), 'pinroute test '));
after(() => rmSync(folder, { recursive: true }));

function buildSource(source, board = 'nodemcu-esp8266') {
  writeFileSync(join(folder, 'my app.ts'), source);
  return build({ app: join(folder, 'my app.ts'), board: loadBoard(board) });
}

async function withoutLuacCross(run) {
  const before = process.env.LUAC_CROSS;
  process.env.LUAC_CROSS = join(folder, 'none');
  try {
    return await run();
  } finally {
    if (before === undefined) delete process.env.LUAC_CROSS;
    else process.env.LUAC_CROSS = before;
  }
}

describe('the build for NodeMCU', { skip: SLOW }, () => {
  const locals = (count) => {
    const names = Array.from({ length: count }, (_, index) => `v${index}`);
    return `function many() { ${names.map((name) => `let ${name} = Math.random();`).join(' ')} return [${names}]; }`;
  };

  test('fails with the source line on what the board lacks, and on too many locals', async () => {
    const source = [
      '// é',
      'print(Date.now());',
      'print(Math.asinh(Math.random()));',
      locals(51),
      'print(many());',
      'function unused() { return fetch("/"); }',
    ];
    const { message } = await buildSource(source.join('\n')).catch((error) => error);
    assert.deepEqual(message.replace(/^.*my app\.ts:(\d+):\d+/gm, '$1').split('\n'), [
      '2: NodeMCU has no clock for Date. Give it a time, such as new Date(2030, 0, 31).',
      '3: nodemcu-esp8266 has no Math.asinh.',
      '4: This function has 51 locals, and nodemcu-esp8266 takes 50. Split it, or keep some in an object.',
    ]);
    await assert.rejects(buildSource('\nprint(/a/d);'), /my app\.ts:2:\d+: On Lua, /);
  });

  test('names the source line when the compiler itself fails, and goes on to the next fault', async (t) => {
    const { prototype } = tstl.TransformationContext;
    const { transformExpression } = prototype;
    t.mock.method(prototype, 'transformExpression', function (node) {
      if (node.text === 'unlucky') throw new Error('a slip');
      return transformExpression.call(this, node);
    });
    const source = ['print(1);', 'function f() {', '  print("unlucky");', '}', 'print("unlucky", f);'];
    const { message } = await buildSource(source.join('\n')).catch((error) => error);
    assert.deepEqual(
      message.replace(/^.*my app\.ts:/gm, '').split('\n'),
      ['3:3', '5:1'].map((place) => `${place}: This could not be compiled to Lua (a slip). Write it in another way.`),
    );
  });

  test('takes 50 locals and any number of names at the top, and says which optional module is needed', async () => {
    const names = Array.from({ length: 300 }, (_, index) => `let top${index} = Math.random(); print(top${index});`);
    const { warnings } = await buildSource(
      ['declare const ws2812: { init(): void };', 'ws2812.init();', locals(50), 'print(many());', ...names].join('\n'),
    );
    assert.match(
      warnings.join(),
      /my app\.ts:2:1: This needs a NodeMCU firmware that was built with the ws2812 module/,
    );
  });

  test('fails on a module that the board could not compile', async () => {
    const source = `\n\nprint("${'x'.repeat(7000)}");`;
    await withoutLuacCross(async () => {
      await assert.rejects(
        buildSource(source),
        /my app\.ts:3:1: This statement makes a module of 70\d\d bytes, and nodemcu-esp8266 can compile 6000/,
      );
      assert.equal((await buildSource(source, 'nodemcu-esp32')).needsLfs, false);
    });
  });

  test('ships only what the app uses, in modules under 6 KB', async () => {
    const { modules } = await buildOnce({ app: ownPath('examples/hello.ts'), board: loadBoard('nodemcu-esp8266') });
    const code = Object.values(modules).join();
    assert.deepEqual(code.match(/wifi\.[\w.]+\(/g), ['wifi.setmode(']);
    assert.doesNotMatch(code, /gpio\.|file\.|bit\.|createUDP|websocket|doctype/i);
    for (const [name, text] of Object.entries(modules)) assert.ok(text.length < 6000, name);
  });

  test(
    'writes init.lua, its modules and an LFS image, and takes the last build away',
    { skip: VM_51.skip },
    async () => {
      const out = mkdtempSync(join(folder, 'out'));
      for (const name of ['pr00000000_1.lua', 'mine.lua']) writeFileSync(join(out, name), '');
      const { output } = await pinroute([
        'build',
        ownPath('examples/hello.ts'),
        '--board',
        'nodemcu-esp8266',
        '--out',
        out,
      ]);
      assert.match(output, /init\.lua and \d+ more files: \d+ bytes[^]*pinroute\.img: the same code for LFS/);
      const names = readdirSync(out).map((name) => name.replace(/^pr(?!0{8})\w{8}_\d+/, 'module'));
      assert.deepEqual([...new Set(names)].sort(), ['init.lua', 'mine.lua', 'module.lua', 'pinroute.img']);
    },
  );
});

onEach(withQuick([], [LUA_51, LUA_53]), 'examples/hello.ts', (running) => {
  const evaluate = (expression) => running.board.engine.evaluate(expression);

  test('the model throws where NodeMCU does, and reboots on an error in a callback', async () => {
    await assert.rejects(evaluate('tmr.create():alarm(0, 0, print)'), /Range: 1-6870947/);
    await assert.rejects(evaluate('(file.open or io.open)(("n"):rep(32), "w")'), /filename invalid/);
    assert.equal(await evaluate('file.rename("init.lua", "pinroute.id.0")'), false);

    // Its own server takes the place of the app's.
    await running.board.engine.restart('reset');
    await evaluate('net.createServer():listen(80, function(connection) C = connection end)');
    const client = await Client.open(running.board);
    await until(() => evaluate('C ~= nil'));
    await assert.rejects(evaluate('C:send("")'), /no data to send/);
    await assert.rejects(evaluate('C:send(("x"):rep(6000))'), /out of memory/);
    await evaluate('C:close()');
    for (const call of ['close()', 'send("x")']) await assert.rejects(evaluate(`C:${call}`), /not connected/);
    await client.untilClosed();
    await evaluate('node.task.post(error)');
    await until(() => running.log.some((line) => line.startsWith('PANIC')));
  });

  test('after a crash, init.lua waits and can be told not to start the app', async () => {
    await until(() => running.log.at(-1).includes('starting in 3 s'));
    running.board.engine.type('pinroute_hold=1\n');
    await running.board.engine.advance(4000);
    assert.equal(running.log.at(-1), 'pinroute: held');
    await assert.rejects(ask(running.board, get('/hello/you')));

    running.board.engine.type('node.restart()\n');
    await until(() => running.log.at(-1).includes('starting in 3 s'));
    await running.board.engine.advance(4000);
    assert.equal((await ask(running.board, get('/hello/you'))).body, '{"hello":"you"}');
  });
});

test(
  "without LFS, the stock firmware gets through heavy use in an ESP32's heap, and not with 20 KB less",
  { skip: SLOW },
  async (t) => {
    const running = await boot(LUA_53, undefined, { runsFromRam: true });
    const { board, log } = running;
    t.after(() => board.stop());
    const isOutOfMemory = () => log.some((line) => line.includes('not enough memory'));
    await useHeavily(running, loadBoard(LUA_53.board));
    assert.equal(isOutOfMemory(), false);

    await board.powerCycle();
    await board.engine.evaluate('rawset(_G, "ballast", ("x"):rep(20000)) ~= nil');
    await assert.rejects(useHeavily(running, loadBoard(LUA_53.board)));
    assert.equal(isOutOfMemory(), true);
    await until(() => log.at(-1).includes('starting in 3 s'));
  },
);

test('on an ESP32, a timer that is stopped outlives a tick that is queued for it', { skip: SLOW }, async (t) => {
  const { board, log } = await boot(LUA_53, undefined);
  t.after(() => board.stop());
  await board.engine.evaluate('rawset(SIM, "ticksAreLate", true) ~= nil');
  const pulse = await ask(board, withBody('POST', '/gpio/led/pulse', '{"ms":100}'));
  await board.engine.advance(1000);
  assert.deepEqual([pulse.status, log.filter((line) => line.startsWith('abort'))], [200, []]);
});

test(
  'a function that only the start calls is let go, and one that may be called later stays',
  { skip: SLOW },
  async (t) => {
    const source = `
    function inner() { return 'inner'; }
    function atStart() { return inner() + shared(); }
    function shared() { return 'shared'; }
    function viaClosure() { return deeper(); }
    function deeper() { return shared(); }
    function handedOn() { print(handedCallee()); }
    function handedCallee() { return 'handed'; }
    function arm() { setTimeout(() => print(viaClosure()), 100); setTimeout(handedOn, 200); }
    print(atStart());
    arm();`;
    const code = Object.values((await buildSource(source)).modules).join('');
    const isLetGo = (text) =>
      code.includes(`${new RegExp(`(_\\[\\d+\\])=function\\(\\)\\s*return "${text}"`).exec(code)[1]}=nil`);
    assert.deepEqual(['inner', 'shared', 'handed'].map(isLetGo), [true, false, false]);

    const { board, log } = await boot(LUA_51, undefined, { app: join(folder, 'my app.ts') });
    t.after(() => board.stop());
    await board.engine.advance(1000);
    assert.deepEqual(log.slice(-3), ['innershared', 'shared', 'handed']);
  },
);

test('an app that throws as it starts says so, and does not reboot the board', { skip: SLOW }, async (t) => {
  const { board, log } = await boot(LUA_53, 'test/apps/broken.ts', { runsFromRam: true });
  t.after(() => board.stop());
  await board.engine.advance(10_000);
  assert.match(log.join('\n'), /^NodeMCU.*\nUncaught route "GET \/\*\/a".*$/);
});
