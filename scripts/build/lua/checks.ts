/** Holds a linked program against what NodeMCU has. */
import type { Board } from '../../boards';
import { UserError } from '../../user-error';
import { refusalOf } from './built-ins/refusals';
import type { Linked } from './link';

const words = (list: string) => list.trim().split(/\s+/);

const BASE =
  words(`_G _VERSION assert collectgarbage coroutine dofile error getmetatable ipairs load loadfile loadstring math
  next pairs pcall print rawequal rawget rawset require select setmetatable string table tonumber tostring type unpack xpcall`);
/** Those of either chip that a firmware may be built with. */
const OPTIONAL_MODULES =
  words(`adc ads1115 adxl345 am2320 apa102 bit bloom bme280 bme280_math bme680 bmp085 bthci can coap
  color_utils cron crypto dac dcc dht encoder espnow eth hdc1080 hmc5883l http hx711 i2s l3g4200d ledc mcp4725 mdns mqtt pcm
  pixbuf pulsecnt pwm pwm2 rfswitch rmt rotary rtcfifo rtcmem rtctime sdmmc si7021 sigma_delta sjson sntp sodium softuart
  somfy spi struct switec tcs34725 time tls tm1829 touch tsl2561 u8g2 ucg websocket wiegand ws2801 ws2812 xpt2046`);
const FROM_INIT = 'pinroute_boot';
/** All that its Lua 5.1 has. */
const MATH_51 = words('abs ceil floor huge max min pi pow random randomseed sqrt');

/** Returns warnings. */
export function checkProgram({ globals, statements }: Linked, { name: board, lua }: Board): string[] {
  const errors = new Set<string>();
  const warnings = new Set<string>();
  for (const { name, place } of globals) {
    const [root, member] = name.split('.');
    const refusal = refusalOf(root, board);
    if (refusal) {
      errors.add(`${place}: ${refusal}`);
      continue;
    }
    if (root === 'math' && lua!.version === '5.1' && !MATH_51.includes(member))
      errors.add(`${place}: ${board} has no Math.${member}.`);
    if (BASE.includes(root) || root === FROM_INIT || lua!.modules.includes(root)) continue;
    if (!OPTIONAL_MODULES.includes(root)) errors.add(`${place}: NodeMCU has no ${root}.`);
    // The adapter's own uses are told of with the pins that lead to them.
    else if (!/boards[\\/]nodemcu[\\/]/.test(place))
      warnings.add(`${place}: This needs a NodeMCU firmware that was built with the ${root} module.`);
  }
  for (const { mostLocals } of statements) {
    if (mostLocals.count <= lua!.locals) continue;
    errors.add(
      `${mostLocals.place}: This function has ${mostLocals.count} locals, and ${board} takes ${lua!.locals}. Split it, or keep some in an object.`,
    );
  }
  if (errors.size > 0) throw new UserError([...errors].join('\n'));
  return [...warnings];
}

/** Compiling takes three times the source's size in heap. An LFS image is compiled on the computer. */
export function checkSizes({ statements }: Linked, { name: board, lua }: Board): void {
  const errors = statements
    .filter(({ text }) => text.length > lua!.moduleBytes)
    .map(
      ({ place, text }) =>
        `${place}: This statement makes a module of ${text.length} bytes, and ${board} can compile ${lua!.moduleBytes}. Move parts of it into functions at the top level, or install luac.cross.`,
    );
  if (errors.length > 0) throw new UserError(errors.join('\n'));
}
