// The default engine for nodemcu-esp32 has Lua with 64 bits, and must reckon as NodeMCU's own does with 32.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { boot, LUA_53, SLOW, VM_53 } from '../support/lanes.js';

const NUMBERS = `0, 1, -1, 3, -7, 31, 32, 1000, 65537, 16777217, 1700000123, 2147483647, 0x80000000, 0xfffffffe,
  2147483648, 1700000000123, 0.0, 0.1, -2.5, 3.0, 21.456, 1700000000.0, 1e-7, 1e-44, 3e38, 1e39, "12"`;
const OF_TWO = [...'+ - * / // % & | ~ << >> < =='.split(' ').map((sign) => `a ${sign} b`), '-a * (b) --[[+]] + 1'];
const OF_ONE = `-a; ~a; a ^ 2; 2 ^ a; a * math.pi; math.floor(a); math.ceil(a); math.abs(a); math.sqrt(a);
  math.tointeger(a); math.fmod(a, 7); math.maxinteger + a; tonumber(tostring(a)); tostring(a); ("%x"):format(a & -1);
  ("%.3f"):format(a); tonumber("ffffffff", 16); tonumber("0x1ffffffff"); tonumber("2147483648"); tonumber("0.1");
  a + (function() a = 5 return 1 end)()`.split(/;\s*/);

const CHECKS = `
  local numbers = { ${NUMBERS} }
  local function shown(ok, value)
    if not ok then return "error" elseif value ~= value then return "nan" end
    return math.type(value) == "float" and ("%.9e"):format(value) or tostring(value)
  end
  CHECKS = { ${[...OF_TWO, ...OF_ONE].map((expression) => `function(a, b) return ${expression} end`).join(',\n')} }
  function results(check, takesTwo)
    local texts = {}
    for _, b in ipairs(takesTwo and numbers or { 0 }) do
      for _, a in ipairs(numbers) do texts[#texts + 1] = shown(pcall(CHECKS[check], a, b)) end
    end
    return table.concat(texts, " ")
  end`;

async function started(t, lane) {
  const { board } = await boot(lane, 'examples/hello.ts');
  t.after(() => board.stop());
  board.engine.flash.write('checks.lua', CHECKS);
  await board.engine.restart('reset');
  await board.engine.evaluate('dofile("checks.lua")');
  return (expression) => board.engine.evaluate(expression);
}

test("the default engine's numbers are those of NodeMCU's own Lua 5.3", { skip: SLOW || VM_53.skip }, async (t) => {
  const engines = [await started(t, LUA_53), await started(t, VM_53)];
  const operands = NUMBERS.split(/,\s*/);
  const differences = [];
  for (const [index, expression] of [...OF_TWO, ...OF_ONE].entries()) {
    const ask = async (evaluate) => (await evaluate(`results(${index + 1}, ${index < OF_TWO.length})`)).split(' ');
    const [given, wanted] = await Promise.all(engines.map(ask));
    assert.ok(
      wanted.some((value) => value !== 'error'),
      expression,
    );
    wanted.forEach((value, at) => {
      const [a, b] = [operands[at % operands.length], operands[Math.floor(at / operands.length)]];
      if (given[at] !== value) differences.push(`${expression} of ${a} and ${b}: ${given[at]} for ${value}`);
    });
  }
  assert.deepEqual(differences, []);
});

test('the default engine keeps the line of an error in arithmetic', { skip: SLOW }, async (t) => {
  const evaluate = await started(t, LUA_53);
  await assert.rejects(evaluate('CHECKS[1](1, nil)'), /checks\.lua:8: attempt to perform arithmetic on a nil value/);
});
