// Random orders from every source, with power cuts, against the rules that the pins declare.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { device } from '../support/device.js';
import { extra, LUA_51, MODEL, MODEL_PICO, onEach, REAL } from '../support/lanes.js';
import { FUZZ, seeded } from '../support/random.js';

// Time is counted in the test's own steps of a minute. The board's clock also runs by itself, but by less than half a step.
const STEP_MS = 60_000;
const DEAD_STEPS = 2;
const button = { mode: 'input', pull: 'up', inverted: true };
const OUTPUTS = {
  up: { pin: 4, mode: 'output', interlock: 'motor', autoOff: 4.5 * STEP_MS, inverted: true, initial: 'last' },
  down: { pin: 5, mode: 'output', interlock: 'motor', deadTime: (DEAD_STEPS + 0.5) * STEP_MS, initial: 'last' },
  slow: { pin: 14, mode: 'pwm', interlock: 'motor', initial: 'last' },
  valve: { pin: 15, mode: 'output', autoOff: 2.5 * STEP_MS, initial: 1 },
};
const INPUTS = {
  wall: { pin: 1, ...button, controls: 'up' },
  rocker: { pin: 2, ...button, controls: 'down', action: 'follow' },
  tap: { pin: 3, ...button, controls: 'valve', action: 'pulse' },
};
const names = Object.keys(OUTPUTS);

function suite(running) {
  const { pins, advance, call } = device(running);
  const isOn = (name, level) => level !== 'floating' && level !== (OUTPUTS[name].inverted ? 1 : 0);

  test(`no order, from anybody, breaks a rule, from seed ${FUZZ.seed}`, async () => {
    const random = seeded(FUZZ.seed);
    const story = [];
    const on = new Set();
    /** By output: the step in which it last went off, and the latest by which an order may have switched it on. */
    const [offAt, orderedBy] = [{}, {}];
    let now = 0;
    let changeovers = 0;
    const faults = [];
    const start = async () => {
      await running.board.powerCycle();
      await advance(1);
    };

    await running.board.powerOff();
    pins().on('edge', ({ pin, level }) => {
      const name = names.find((each) => OUTPUTS[each].pin === pin);
      if (!name || isOn(name, level) === on.has(name)) return;
      if (on.delete(name)) return void (offAt[name] = level === 'floating' ? undefined : now);
      on.add(name);
      orderedBy[name] = now;
      for (const rival of names.filter((each) => each !== name && OUTPUTS[name].interlock && OUTPUTS[each].interlock)) {
        if (on.has(rival)) faults.push(`${name} and ${rival} are on together`);
        if (now - offAt[rival] < DEAD_STEPS) faults.push(`${name} is on too soon after ${rival}`);
        if (now - offAt[rival] <= DEAD_STEPS + 1) changeovers++;
      }
    });
    await start();

    for (let round = 0; round < 150 * FUZZ.scale; round++) {
      const [name, other, input] = [random.pick(names), random.pick(names), random.pick(Object.keys(INPUTS))];
      const value = random.pick([0, 1, 1, name === 'slow' ? 0.5 : 1]);
      const ms = random.pick([0.5, 1.5, 9.5]) * STEP_MS;
      const order = random.pick([
        [`PUT /gpio/${name}`, { value }],
        [`POST /gpio/${name}/toggle`],
        [`POST /gpio/${name}/pulse`, { ms, value }],
        [`DELETE /gpio/${name}`],
        ['PUT /gpio', { [other]: random.below(2), [name]: value }],
        [`POST /app/${name}?value=${value}`],
        [`POST /app/${name}`],
        ['input', input],
        ...Array(5).fill(['wait']),
        ...(round % 4 === 0 ? [['power cut']] : []),
      ]);
      story.push(order);
      if (order[0] === 'wait') {
        now++;
        await advance(STEP_MS / 1000);
      } else if (order[0] === 'power cut') {
        for (const each of names) offAt[each] = undefined;
        await start();
      } else if (order[0] === 'input') {
        const { pin, controls } = INPUTS[input];
        pins().apply(pin, pins().heldAt(pin) === 0 ? undefined : 0);
        await advance(0.05);
        orderedBy[controls] = now;
      } else {
        assert.ok([200, 409].includes((await call(...order)).status), JSON.stringify(order));
        orderedBy[name] = now;
        if (order[0] === 'PUT /gpio') orderedBy[other] = now;
      }

      for (const each of on) {
        if ((now - orderedBy[each]) * STEP_MS > OUTPUTS[each].autoOff) faults.push(`${each} has outlasted its autoOff`);
      }
      const reported = (await call('GET /gpio')).data.filter((pin) => pin.name in OUTPUTS && pin.value > 0);
      assert.deepEqual(new Set(reported.map((pin) => pin.name)), on, JSON.stringify(story.slice(-12)));
      assert.deepEqual(faults, [], JSON.stringify(story.slice(-12)));
    }
    assert.ok(changeovers > 2, `${changeovers} changeovers`);
  });
}

onEach([MODEL, LUA_51, extra(REAL), extra(MODEL_PICO)], 'test/apps/any-pins.ts', suite, {
  config: { pins: { ...OUTPUTS, ...INPUTS }, warnings: [] },
});
