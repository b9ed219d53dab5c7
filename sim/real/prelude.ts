/** The Espruino code that the simulator adds to the real interpreter. It supplies pins and radio, and nothing else. */
import type { Hardware } from '../hardware';

/** These enclose a JSON message to the simulator, among the console's output. */
export const MESSAGE_START = '\x1e';
export const MESSAGE_END = '\x1f';

const send = (message: string) => `USB.write("\\x1e"+JSON.stringify(${message})+"\\x1f")`;

/**
 * Each call goes to the simulator as a message, and waits for the answer in the file `answer`, so
 * that the hardware has one model and calls stay synchronous. Callbacks travel as numbers.
 */
export function prelude({ pins, radio }: Hardware): string {
  const stubs = (target: string, api: object) =>
    `${JSON.stringify(Object.keys(api))}.forEach(n=>${target}[n]=$sim.bind(0,n));`;
  return `function $sim(call) {
      var fs = require("fs"), args = [].slice.call(arguments, 1).map(arg =>
        typeof arg == "function" ? {callback: $sim.callbacks.push(arg) - 1} : arg instanceof Pin ? 0 | arg : arg);
      ${send('{call,args}')};
      while (!fs.statSync("answer"));
      var answer = fs.readFileSync("answer");
      fs.unlinkSync("answer");
      return eval(answer);
    }
    $sim.callbacks = [];
    ${stubs('global', pins.api)}
    ${radio ? `Modules.addCached("Wifi", ${JSON.stringify(stubs('exports', radio.api))});` : ''}
    $sim("reset");`.replace(/\s*\n\s*/g, ' ');
}

/** A console line that evaluates a file and reports the outcome. */
export function evaluation(file: string, id: number): string {
  const value = send(`{id:${id},value:eval(require("fs").readFileSync("${file}"))}`);
  return `\x10try{${value}}catch(e){${send(`{id:${id},error:""+e}`)}}\n`;
}

/** Moves the interpreter's own timers ahead, up to the next one each turn, and then reports. They count in microseconds. */
export function advancing(ms: number, id: number): string {
  return `(function step(left, running) {
    if (left <= 0) return ${send(`{id:${id}}`)};
    var skip = left, others = global["\\xff"].timers.filter((timer, id) => timer && id !== running);
    others.forEach(timer => skip = Math.max(0, Math.min(skip, timer.time)));
    others.forEach(timer => timer.time -= skip);
    var next = setTimeout(() => step(left - skip, next), 0);
  })(${Math.round(ms * 1000)})`;
}

/** A value as Espruino source. Its desktop build would take `\\u` for characters, where `\\x` gives bytes. */
export function literal(value: unknown): string {
  const json = JSON.stringify(value) ?? 'undefined';
  return `(${json.replace(/[\x7f-\xff]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16)}`)})`;
}
