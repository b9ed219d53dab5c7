/** The Espruino code that the simulator adds to the real interpreter. It supplies the hardware, and a way out of its network. */
import type { Hardware } from '../hardware';

/** These enclose a JSON message to the simulator, among the console's output. */
export const MESSAGE_START = '\x1e';
export const MESSAGE_END = '\x1f';

const send = (message: string) => `USB.write("\\x1e"+JSON.stringify(${message})+"\\x1f")`;

const RESTORE = 'exports.restore=()=>$sim("restore",require("Storage").read(".wificfg"))';

/**
 * Each call goes to the simulator as a message, and waits for the file `answer`, which it evaluates. So the
 * hardware has one model, and calls stay synchronous. Like the drivers, it keeps one callback for each
 * function or watched pin, and a list for each event; they travel by name.
 */
export function prelude({ pins, radio }: Hardware): string {
  const stubs = (target: string, api: object) =>
    `${JSON.stringify(Object.keys(api))}.forEach(n=>${target}[n]=$sim.bind(0,n));`;
  return `function $sim(call) {
      var fs = require("fs"), args = [].slice.call(arguments, 1);
      var name = call == "on" ? "*" + args[0] : call == "setWatch" ? "*" + args[1] : call;
      for (var i in args) {
        if (args[i] instanceof Pin) args[i] = 0 | args[i];
        if (typeof args[i] == "function") {
          if (call == "on" && $back[name]) { $back[name].push(args[i]); return; }
          $back[name] = [args[i]];
          args[i] = {callback: name};
        }
      }
      ${send('{call,args}')};
      while (!fs.statSync("answer"));
      args = fs.readFileSync("answer");
      fs.unlinkSync("answer");
      return eval(args);
    }
    var $back = {};
    ${stubs('global', pins.api)}
    ${radio ? `Modules.addCached("Wifi", ${JSON.stringify(stubs('exports', radio.api) + RESTORE)});` : ''}
    $sim("reset");`.replace(/\s*\n\s*/g, ' ');
}

/**
 * These take variables, so only a program that names them gets them. `dial` gives the address that leads outside. The
 * desktop build crashes unless its memory has grown enough for the buffers of TLS, which a board takes from its heap.
 */
export function extrasFor(program: string): string {
  const extras = {
    '\\.connect\\({': `["net","tls"].forEach(name => { if (process.env.MODULES.split(",").indexOf(name) < 0) return;
        var module = require(name), connect = module.connect;
        module.connect = to => (name == "tls" && new Uint8Array(200000), connect($sim("dial", to.host, to.port)));
      });`,
    'enableWatchdog|reboot': `["kickWatchdog","reboot"].forEach(n=>E[n]=$sim.bind(0,n));
      E.enableWatchdog = (seconds, isAuto) => { $sim("enableWatchdog", seconds); if (isAuto !== false) setInterval(E.kickWatchdog, 500); };`,
    // The desktop build can poke, but crashes in a peek.
    poke8: 'var $locks=[];global.peek8=n=>(n=$locks.indexOf(n))<0?0:($locks.splice(n,1),4);',
    peek32: 'global.peek32=$sim.bind(0,"peek32");',
    getResetInfo: `Modules.addCached("ESP8266", 'exports.getResetInfo=$sim.bind(0,"getResetInfo")');`,
  };
  return Object.entries(extras)
    .flatMap(([name, code]) => (new RegExp(name).test(program) ? code : []))
    .join('');
}

/** Locks the first argument, as the ESP32's driver leaves it. Only a 32-bit build has the addresses for that. */
const LOCK =
  'var n=process.memory(false).blocksize;if(n<=16&&global.$locks)poke8($locks[$locks.push(E.getAddressOf(a[0],false)+n-1)-1],4);';

/** Queues a callback, as the interpreter queues an event. Those whose names start with a star are kept. */
export function callingBack(name: string, args: unknown[], isLeaked: boolean): string {
  const callback = `$back[${literal(name)}]`;
  const values = args.map((arg) => (Array.isArray(arg) ? fetching(arg) : literal(arg))).join();
  const queue = `(a=>{${isLeaked ? LOCK : ''}(${callback}||[]).forEach(f=>setTimeout.apply(0,[f,0].concat(a)))})([${values}]);`;
  return name.startsWith('*') ? queue : `${queue}delete ${callback};`;
}

/** A long list as one literal would take as many variables again for its text, which no driver does. */
function fetching(list: unknown[]): string {
  return `(l=>{while(l.length<${list.length})l.push($sim("item",l.length));return l})([])`;
}

/** A timer of the interpreter's that calls the simulator. */
export function waking(ms: number, id: number): string {
  return `setTimeout($sim,${ms},"wake",${id});`;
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
