// The page's script. Whatever comes from the board is shown through textContent, and so stays text.

/** The board sends a ping every five seconds. */
const SILENCE_MS = 12000;
const RETRY_MS = 2000;
/** How often typing tells the board that its portal is in use. */
const STILL_HERE_MS = 30000;
/** An output that goes off this soon gets a push button. */
const LONGEST_PUSH_MS = 3000;
const UNREACHABLE = 'The board is unreachable.';
/** The page is the board's root, in whatever folder a proxy shows it. */
const ROOT = location.origin + location.pathname.replace(/\/?$/, '/');

const $ = (id) => document.getElementById(id);
const say = (id, text = '') => ($(id).textContent = text);
const add = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));
const sentence = (text) => text && `${text[0].toUpperCase()}${text.slice(1)}.`;
/** A header takes only bytes. */
const bearer = (id) => ({ Authorization: `Bearer ${String.fromCharCode(...new TextEncoder().encode($(id).value))}` });

let pinViews = {};
let events;
let watchdog;
let link = {};
let lastCall = 0;
let hasScanned = false;
let sawOwnNetwork = false;

/** Resolves to the reply's data and status, and to a problem that is empty if all went well. */
async function call(method, path, body, headers) {
  lastCall = Date.now();
  const abort = new AbortController();
  const deadline = setTimeout(() => abort.abort(), SILENCE_MS);
  try {
    const ask = () => fetch(ROOT + path, { method, headers, body: JSON.stringify(body), signal: abort.signal });
    let reply = await ask();
    // A board with no slot free has done nothing, and says so.
    for (let tries = 20; tries-- && reply.status === 503 && reply.headers.has('Retry-After');) {
      await new Promise((resume) => setTimeout(resume, 300));
      reply = await ask();
    }
    const { ok, status, statusText } = reply;
    if (status === 401) {
      if (headers) return { status, problem: 'That is not the password.' };
      showLogin();
    }
    // A proxy's errors are pages.
    const data = /json/.test(reply.headers.get('Content-Type')) ? await reply.json() : {};
    return { data, status, problem: ok ? '' : sentence(data.error || `the reply was ${status} ${statusText}`.trim()) };
  } catch {
    return { problem: UNREACHABLE };
  } finally {
    clearTimeout(deadline);
    abort.abort();
  }
}

function showLogin() {
  events?.close();
  clearTimeout(watchdog);
  $('offline').hidden = $('device').hidden = true;
  $('login').hidden = false;
  $('boardPassword').focus();
}

function heardFromBoard() {
  $('offline').hidden = true;
  clearTimeout(watchdog);
  watchdog = setTimeout(lostBoard, SILENCE_MS);
}

function lostBoard(problem) {
  const text = `${problem || UNREACHABLE} Trying again…`;
  events?.close();
  // Or else a screen reader would say it at each try.
  if ($('offline').textContent !== text) say('offline', text);
  $('offline').hidden = false;
  clearTimeout(watchdog);
  watchdog = setTimeout(connect, RETRY_MS);
}

/** A stream that was refused does not tell why, so the page asks again. */
async function lostEvents() {
  const { status, problem } = events.readyState === EventSource.CLOSED ? await call('GET', 'events') : {};
  if (status !== 401) lostBoard(problem);
}

/** On the access point this needs no password, and gets the cookie that the page needs once the board starts joining. */
async function connect(headers) {
  const { status, problem } = await call('POST', 'login', undefined, headers);
  if (problem) {
    if (headers) say('loginError', problem);
    else if (status !== 401) lostBoard(problem);
    return;
  }
  // The next person at this browser must not find the password filled in.
  $('login').reset();
  $('login').hidden = true;
  $('device').hidden = false;
  events?.close();
  // The board may have been flashed with other pins meanwhile.
  pinViews = {};
  say('pinList');
  if ($('setUp').open && !hasScanned) scan();
  events = new EventSource(`${ROOT}events`);
  events.onerror = lostEvents;
  for (const [name, show] of Object.entries({ pin: showPin, wifi: showLink, ping() {} })) {
    events.addEventListener(name, ({ data }) => {
      heardFromBoard();
      show(JSON.parse(data));
    });
  }
  heardFromBoard();
  const { data } = await call('GET', 'status');
  if (!data?.version) return;
  document.title = say('title', data.hostname);
  say('about', `pinroute ${data.version} on ${data.board}`);
}

function duration(seconds) {
  const minutes = Math.floor(seconds / 60);
  if (minutes >= 60) return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  return `${minutes ? `${minutes} min ` : ''}${seconds % 60} s`;
}

function createPinView({ pin, name, mode, autoOff }) {
  const row = add($('pinList'), 'div', { className: 'row' });
  row.style.order = pin;
  const note = add(add(row, 'span', { textContent: name }), 'small', { id: `note${pin}` });
  const slider = mode === 'pwm' && add(row, 'input', { type: 'range' });
  const meter = mode === 'analog' && add(row, 'meter');
  const output = add(row, 'output');
  const isPush = mode === 'output' && autoOff <= LONGEST_PUSH_MS;
  const button = mode === 'output' && add(row, 'button', isPush && { textContent: 'Push', className: 'push' });
  const control = button || slider || meter || output;
  let state;
  let timer;

  // The time takes the place of the usual note, so that no row moves under a finger.
  const showNote = () => {
    const { pending, count, end } = state;
    const left = isPush ? 0 : end - Date.now();
    let text = `GPIO ${pin} · ${mode}${count >= 0 ? ` · count ${count}` : ''}`;
    clearTimeout(timer);
    if (pending) text = 'Waiting to switch on';
    else if (left > 0 && row.isConnected) {
      text = `Off in ${duration(Math.ceil(left / 1000))}`;
      timer = setTimeout(showNote, left % 1000 || 1000);
    }
    note.textContent = text;
  };
  const show = (latest) => {
    const { value, pending, left } = (state = latest);
    const wanted = pending ?? value;
    state.end ??= Date.now() + left;
    output.value = slider || meter ? `${Math.round(value * 100)}%` : value ? 'On' : 'Off';
    if (slider) slider.value = wanted * 100;
    if (meter) meter.value = value;
    if (button) {
      button.classList.toggle('main', !!wanted);
      button.classList.toggle('waiting', !!pending);
      if (!isPush) button.setAttribute('aria-checked', !!wanted);
      // It sets and never toggles, so that a page that is out of date cannot do the opposite of what it shows.
      button.onclick = () => set(isPush ? 1 : 1 - wanted);
    }
    showNote();
  };
  const set = async (value) => {
    const before = state;
    const { data, problem } = await call('PUT', `gpio/${pin}`, { value });
    say('pinError', problem);
    // An event may overtake the reply, and tell that the pin is off again.
    show(problem || state !== before ? state : data);
  };
  control.setAttribute('aria-label', isPush ? `Push ${name}` : name);
  control.setAttribute('aria-describedby', note.id);
  if (slider) slider.onchange = () => set(slider.value / 100);
  if (button && !isPush) button.setAttribute('role', 'switch');
  // In the order of their numbers, for the keyboard too.
  $('pinList').insertBefore(row, [...$('pinList').children].find((other) => +other.style.order > pin) ?? null);
  return show;
}

function showPin(state) {
  $('pinSection').hidden = false;
  (pinViews[state.pin] ??= createPinView(state))(state);
}

function showLink(latest) {
  const { state, ssid, ip, error, hostname, exclusive } = latest;
  const isJoined = state === 'joined';
  const isNews = state !== link.state;
  link = latest;
  if (!isJoined) sawOwnNetwork = true;
  $('wifiSection').hidden = false;
  $('forget').hidden = !ssid;
  // There, the board asks for no password.
  $('logOut').hidden = state === 'ap';
  say('wifiError', sentence(error));
  say('addresses');

  if (isJoined) {
    say('wifiState', `Joined ${ssid}.`);
    const links = $('addresses');
    links.append('On that network, the board is at');
    for (const name of hostname ? [ip, hostname] : [ip]) {
      links.append('\n');
      add(links, 'a', { href: `http://${name}/`, textContent: `http://${name}/` });
    }
    if (sawOwnNetwork) links.append('\nIt asks for its password there. Its own network closes a minute after joining.');
  } else if (state === 'joining') {
    say('wifiState', ssid ? `Joining ${ssid}…` : 'Leaving the network…');
  } else {
    say('wifiState', `On its own network only.${ssid ? ` It keeps trying ${ssid}.` : ''}`);
  }
  say(
    'warning',
    exclusive || isJoined
      ? `This page will lose the board while it tries. If that works, find it ${hostname ? `at http://${hostname}/` : "in your router's list"} on the new network. If not, it comes back on this one and says why.`
      : '',
  );
  if (isNews && state !== 'joining') $('setUp').open = !isJoined || !!error;
}

async function scan() {
  hasScanned = true;
  say('networks', 'Searching…');
  const { data, problem } = await call('GET', 'wifi/scan');
  hasScanned = !problem;
  say('networks', problem || (data.length ? '' : 'No networks were found.'));
  for (const { ssid, rssi, open } of problem ? [] : data) {
    const row = add($('networks'), 'button', { className: 'row' });
    add(row, 'span', { textContent: ssid });
    add(row, 'small', { textContent: `${open ? 'open · ' : ''}${rssi} dBm` });
    add(row, 'meter', { min: -95, max: -45, value: rssi }).setAttribute('aria-hidden', true);
    row.onclick = () => {
      $('ssid').value = ssid;
      $('password').value = '';
      $('password').focus();
    };
  }
}

$('scan').onclick = scan;
$('setUp').ontoggle = () => $('setUp').open && !hasScanned && scan();
$('join').oninput = () => Date.now() - lastCall > STILL_HERE_MS && call('GET', 'wifi');

$('join').onsubmit = async (event) => {
  event.preventDefault();
  const network = { ssid: $('ssid').value, password: $('password').value };
  for (const name of ['ip', 'gateway', 'netmask']) network[name] = $(name).value.trim() || undefined;
  const { problem } = await call('PUT', 'wifi', network);
  say('joinError', problem);
  if (!problem) $('wifiSection').scrollIntoView();
};

$('forget').onclick = async () => {
  if (confirm(`Forget ${link.ssid}? The board will offer its own network again.`)) {
    say('joinError', (await call('DELETE', 'wifi')).problem);
  }
};

$('login').onsubmit = (event) => {
  event.preventDefault();
  // What went wrong for want of the password is over.
  for (const id of ['loginError', 'pinError', 'joinError', 'accessError', 'changed']) say(id);
  connect(bearer('boardPassword'));
};

$('change').onsubmit = async (event) => {
  event.preventDefault();
  const password = $('newPassword').value;
  say('changed');
  if (password !== $('repeated').value) return say('accessError', 'The new passwords differ.');
  // The board ends every stream along with the old cookie, which would look like losing it.
  events.close();
  const { problem } = await call('PUT', 'password', { password }, bearer('oldPassword'));
  connect();
  say('accessError', problem);
  if (problem) return;
  $('change').reset();
  say(
    'changed',
    `The password has been changed.${link.state === 'ap' ? ' Join the board’s network again with it.' : ''}`,
  );
};

$('logOut').onclick = async () => {
  const { problem } = await call('POST', 'logout');
  say('accessError', problem);
  if (problem) return;
  $('change').reset();
  showLogin();
};

connect();
