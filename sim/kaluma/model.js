// Runs inside JerryScript or V8, and gives it the part of Kaluma's API that pinroute uses, with its faults.
/* global print */
import { createNetdev } from './netdev.js';

(() => {
  const write = print;
  const emit = (...words) => write(`\x1e${words.map((word) => escape(word)).join(' ')}`);
  const fail = (problem) => {
    throw new Error(problem);
  };
  /** For what would corrupt the board's memory. */
  const crash = (deed) => emit('crash', deed);
  const toText = (bytes) => bytes.reduce((text, byte) => text + String.fromCharCode(byte), '');
  const toBytes = (text) => new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
  const on = {};
  let now = 0;

  /** The driver runs the network's callbacks while it scans. */
  const keptForScan = [];
  let input = '';
  const sim = {
    /** JerryScript's prompt takes only short lines. */
    add: (...codes) => (input += String.fromCharCode(...codes)),
    turn() {
      const [time, event, ...args] = input.split(' ').map(unescape);
      input = '';
      // After `delay`, the clock is ahead of the timers.
      now = Math.max(now, Number(time));
      network.passTime();
      if (keptForScan.isKeeping && (event === 'accept' || event === 'data')) keptForScan.push(() => on[event](...args));
      else on[event](...args);
      if (event === 'data') keptForScan.isKeeping = false;
      if (isLedReset) putLed(false);
    },
    // For tests.
    keepNextRequestForScan: () => (keptForScan.isKeeping = true),
    isRequestKept: () => keptForScan.length === 2,
    losePeers: () => network.losePeers(),
    openConnections: () => network.openConnections(),
    descriptorsInUse: () => network.descriptorsInUse(),
    end: () => write('\x1e.'),
  };

  const log = (...values) => emit('print', `${unescape(encodeURIComponent(values.join(' ')))}\r\n`);
  function report(run) {
    try {
      run();
      return true;
    } catch (error) {
      emit('print', `\x1b[31m${error}\r\n\x1b[0m`);
      return false;
    }
  }
  /** The network driver does not look at what a callback throws. */
  function quietly(callback, ...args) {
    try {
      if (callback) callback(...args);
    } catch {
      // Lost, as on the board.
    }
  }
  on.evaluate = (expression) => {
    try {
      emit('result', 'json', JSON.stringify((0, eval)(expression)) || 'null');
    } catch (error) {
      emit('result', 'error', error);
    }
  };
  on.console = (line) => report(() => log((0, eval)(line)));

  // Timers. A Map of JerryScript's would keep the room of each that has gone.
  const timers = {};
  let lastTimer = 0;
  const startTimer = (repeats) => (run, ms) => {
    if (typeof run !== 'function' || typeof ms !== 'number') fail('"delay" argument must be a number');
    timers[++lastTimer] = { run, repeats };
    emit('timer', lastTimer, Math.floor(ms), ...(repeats ? [1] : []));
    return lastTimer;
  };
  const cancel = (id) => void (timers[id] && delete timers[id] && emit('cancel', id));
  on.timer = (id) => {
    const timer = timers[id];
    if (!timer || (report(timer.run) && timer.repeats)) return;
    if (timers[id]) cancel(Number(id));
    else crash('closes a timer twice');
  };

  // Pins.
  const MODES = ['input', 'output', 'input_pullup', 'input_pulldown'];
  const LED = 32;
  const pins = new Map();
  const pinAt = (pin) => (pin < 29 ? pins.get(pin) || pins.set(pin, {}).get(pin) : fail('Invalid pin'));
  const levelOf = ({ held, mode }) => (held === undefined ? Number(mode === 2) : held);
  on.level = (pin, level) => {
    const state = pin < 29 ? pinAt(Number(pin)) : {};
    const before = levelOf(state);
    state.held = level === 'free' ? undefined : Number(level);
    if (state.watcher && levelOf(state) !== before) report(state.watcher);
  };

  /** A slice has two channels, and serves GPIO n and n + 16 alike. */
  const CHANNELS = 16;
  const hertzOfSlice = [];
  function setChannel(channel, duty) {
    for (const [pin, { isPwm }] of pins)
      if (isPwm && pin % CHANNELS === channel) emit('pwm', pin, duty, hertzOfSlice[channel >> 1]);
  }
  function setUpPwm(pin, duty, hertz = 490) {
    hertzOfSlice[(pin % CHANNELS) >> 1] = hertz;
    pinAt(pin).isPwm = true;
    setChannel((pin ^ 1) % CHANNELS, 0);
    setChannel(pin % CHANNELS, duty);
  }
  function PWM(pin, hertz, duty) {
    setUpPwm(pin, duty, hertz);
    this.start = () => undefined;
    this.getDuty = () => duty;
    this.setDuty = (next) => setChannel(pin % CHANNELS, (duty = next));
  }

  /** The LED goes out with the radio. The model shows that only if it lasts beyond the turn. */
  let isLedReset = false;
  let isLedLit = false;
  function putLed(isHigh) {
    isLedReset = false;
    emit('latch', LED, Number((isLedLit = isHigh)));
    emit('pinMode', LED, 'output');
  }

  // Files.
  const files = new Map();
  const opened = [];
  const fileAt = (path) => (files.has(path.slice(1)) ? files.get(path.slice(1)) : fail('No such file or directory'));
  const keep = (name, at, bytes) => {
    files.set(name, (files.get(name) || '').slice(0, at) + bytes);
    emit('write', name, at, bytes);
  };
  on.file = (name, bytes) => files.set(name, (files.get(name) || '') + bytes);
  const fs = {
    exists: (path) => files.has(path.slice(1)),
    stat: (path) => ({ size: fileAt(path).length }),
    readdir: () => [...files.keys()],
    unlink: (path) => void (fileAt(path), files.delete(path.slice(1)), emit('erase', path.slice(1))),
    open(path, flags) {
      if (flags === 'w') keep(path.slice(1), 0, '');
      else if (flags[0] !== 'r') fail('Invalid argument');
      fileAt(path);
      return opened.push(path) - 1;
    },
    close: () => void opened.pop(),
    read(fd, into, _offset, length, position) {
      const bytes = fileAt(opened[fd]).substr(position, length);
      into.set(toBytes(bytes));
      return bytes.length;
    },
    write: (fd, from, _offset, _length, position) => keep(opened[fd].slice(1), position, toText(from)),
    readFile: (path) => toBytes(fileAt(path)),
    writeFile: (path, bytes) => keep(path.slice(1), 0, toText(bytes)),
  };

  // The radio.
  let air = { routers: [] };
  let isOffering = false;
  /** lwIP has four UDP blocks, and the DHCP client holds one. */
  const MOST_DHCP_SERVERS = 3;
  let dhcpServers = 0;
  let lastLease;
  const wifi = { errno: 0 };
  function resetRadio() {
    isOffering = air.isLinked = false;
    isLedReset = isLedLit;
    network.resetRadio();
    emit('accessPoint');
  }
  on.air = (json) => (air = JSON.parse(json));
  Object.assign(wifi, {
    connect({ ssid, password = '' }) {
      air.isLinked =
        !air.isSilent && air.routers.some((router) => router.ssid === ssid && router.password === password);
      air.ip = air.isLinked ? air.routers.find((router) => router.ssid === ssid).ip : undefined;
      if (air.isLinked && air.ip !== lastLease) network.abortAll();
      lastLease = air.ip || lastLease;
      wifi.errno = air.isLinked ? 0 : -1;
      emit('connect', ssid, password);
    },
    disconnect: () => void ((air.isLinked = false), emit('disconnect')),
    get_connection: () => void (wifi.errno = air.isLinked ? 0 : -1),
    scan(done) {
      const describe = ({ ssid, hidden, rssi, password }) => ({
        ssid: hidden ? '' : decodeURIComponent(escape(ssid)),
        rssi,
        security: password ? 'WPA2_PSK' : 'OPEN',
      });
      for (const happen of keptForScan.splice(0)) happen();
      sim.wasLedLitInScan = isLedLit;
      quietly(done, 0, air.isSilent ? undefined : air.routers.map(describe));
    },
    ap_mode({ ssid, password }) {
      if (password.length < 8) fail('PASSWORD need to have at least 8 characters');
      wifi.errno = dhcpServers < MOST_DHCP_SERVERS ? 0 : -12;
      if (wifi.errno !== 0) return resetRadio();
      dhcpServers++;
      isOffering = true;
      emit('accessPoint', ssid, password);
    },
    disable_ap_mode() {
      if (!isOffering) fail('WiFi AP_mode is not enabled.');
      dhcpServers--;
      resetRadio();
    },
  });

  function address() {
    if (!air.isLinked && !isOffering && !air.isJoinedByApp) fail('WiFi is not connected.');
    return isOffering ? '192.168.4.1' : air.ip;
  }
  const board = { emit, fail, crash, quietly, toBytes, on, address, millis: () => now };
  let network = createNetdev(board);

  // A soft reset leaves lwIP and the driver's own memory as they are.
  on.softReset = () => {
    resetRadio();
    emit('leftovers', JSON.stringify({ dhcpServers, ...network.leftovers() }));
  };
  on.leftovers = (json) => {
    const kept = JSON.parse(json);
    dhcpServers = kept.dhcpServers;
    network = createNetdev(board, kept);
    globalThis.__netdev = network.driver;
  };

  const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
  /** Regroups a stream of `from`-bit numbers into `to`-bit ones. */
  function regroup(count, numberAt, from, to, length) {
    const result = new Uint8Array(length);
    for (let read = 0, written = 0, bits = 0, value = 0; written < length;) {
      if (bits >= to) result[written++] = (value >> (bits -= to)) & ((1 << to) - 1);
      else [value, bits] = [(value << from) | (read < count ? numberAt(read++) : 0), bits + from];
    }
    return result;
  }

  const modules = {
    fs,
    pwm: { PWM },
    wdt: {
      WDT: function (ms) {
        this.feed = () => emit('watchdog', ms / 1000);
        this.feed();
      },
    },
    pico_cyw43: {
      PicoCYW43: function () {
        this.putGpio = (_pin, isHigh) => putLed(isHigh);
      },
      PicoCYW43Network: function () {
        network.forgetAll();
      },
    },
  };
  Object.assign(globalThis, {
    $sim: sim,
    global: globalThis,
    board: { name: 'pico-w' },
    __netdev: network.driver,
    __ieee80211dev: wifi,
    require: (name) => modules[name] || fail(`Failed to load module: ${name}`),
    console: { log, error: log },
    print: (...values) => emit('print', values.join(' ')),
    process: { version: '1.2.1', memoryUsage: () => ({ heapTotal: 0, heapUsed: 0 }) },
    millis: () => now,
    delay: (ms) => void (now += ms),
    setTimeout: startTimer(false),
    setInterval: startTimer(true),
    clearTimeout: cancel,
    clearInterval: cancel,
    INPUT: 0,
    OUTPUT: 1,
    INPUT_PULLUP: 2,
    INPUT_PULLDOWN: 3,
    CHANGE: 12,
    pinMode: (pin, mode) => emit('pinMode', pin, MODES[(pinAt(pin).mode = mode)]),
    digitalRead: (pin) => Number(levelOf(pinAt(pin)) > 0),
    // A pin that PWM has had no longer hears this.
    digitalWrite: (pin, level) =>
      pinAt(pin).isPwm || emit('latch', pin, typeof level === 'number' ? level : fail('not a number')),
    analogWrite: setUpPwm,
    analogRead: (pin) => (emit('analog', pin), levelOf(pinAt(pin))),
    setWatch: (watcher, pin) => emit('watch', ((pinAt(pin).watcher = watcher), pin)),
    atob(text) {
      const digits = text.replace(/=/g, '');
      return digits
        ? regroup(digits.length, (at) => DIGITS.indexOf(digits[at]), 6, 8, Math.floor(digits.length * 0.75))
        : undefined;
    },
    btoa(data) {
      const text = typeof data === 'string' ? data : toText(data);
      const numbers = regroup(text.length, (at) => text.charCodeAt(at), 8, 6, Math.ceil(text.length / 0.75));
      const digits = numbers
        .reduce((all, number) => all + DIGITS[number], '')
        .padEnd(Math.ceil(text.length / 3) * 4, '=');
      return digits.replace(/.{72}(?=.)/g, '$&\n') || undefined;
    },
  });

  // Kaluma parses the program from flash, in strict mode.
  const program = [];
  on.program = (part) => program.push(part);
  on.start = () => {
    let start;
    try {
      start = new Function(`"use strict";${program.splice(0).join('')}`);
    } catch (error) {
      // JerryScript throws null when its parser has no memory left.
      return log(`Uncaught ${error === null ? 'Error: out of memory while parsing' : error}`);
    }
    report(start);
  };
})();
