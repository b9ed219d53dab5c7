const $ = (id) => document.getElementById(id);
const add = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));

// In order, so that a release cannot overtake its press.
let lastOrder = Promise.resolve();
const order = (path) => (lastOrder = lastOrder.then(() => fetch(path, { method: 'POST' })).catch(() => {}));

/** Rows are kept while their key is, so that a button stays under the finger that holds it. */
function rows(container, create) {
  const views = new Map();
  return (items, keyOf) => {
    const keys = items.map(keyOf);
    for (const [key, { row }] of views) {
      if (keys.includes(key)) continue;
      row.remove();
      views.delete(key);
    }
    items.forEach((item, index) => {
      if (!views.has(keys[index])) {
        const row = add(container, 'div', { className: 'row' });
        container.insertBefore(row, container.children[index]);
        views.set(keys[index], { row, show: create(row, item, index) });
      }
      views.get(keys[index]).show(item);
    });
  };
}

const showPins = rows($('pins'), (row, { pin, name, use, level, rest }) => {
  const label = `GPIO ${pin}`;
  const lamp = add(row, 'i', { className: 'lamp' });
  add(row, 'span', { textContent: name ? `${label} · ${name}` : label });
  if (use === 'input') {
    const button = add(row, 'button', { textContent: 'Hold', ariaLabel: `Hold ${label}` });
    const latch = add(add(row, 'label', { textContent: 'Keep ' }), 'input', {
      type: 'checkbox',
      ariaLabel: `Keep ${label}`,
    });
    const hold = (isHeld) => order(`/pin/${pin}/${isHeld || latch.checked ? 1 - rest : 'free'}`);
    latch.checked = level !== rest;
    button.onpointerdown = () => hold(true);
    button.onkeydown = ({ key }) => (key === ' ' || key === 'Enter') && hold(true);
    button.onpointerup = button.onpointerleave = button.onkeyup = latch.onchange = () => hold(false);
  } else if (use === 'analog') {
    const slider = add(row, 'input', { type: 'range', value: level * 100, ariaLabel: label });
    slider.oninput = () => order(`/pin/${pin}/${slider.value / 100}`);
  }
  const output = add(row, 'output', { ariaLabel: `Level of ${label}` });
  return ({ level }) => {
    lamp.style.background = `rgb(240 170 0 / ${level})`;
    output.value = use !== 'analog' && level % 1 === 0 ? (level ? 'high' : 'low') : `${Math.round(level * 100)}%`;
  };
});

const showRouters = rows($('routers'), (row, { ssid }, index) => {
  add(row, 'span', { textContent: ssid });
  const box = add(add(row, 'label', { textContent: 'On ' }), 'input', { type: 'checkbox', ariaLabel: ssid });
  box.onchange = () => order(`/router/${index}/${+box.checked}`);
  return ({ on }) => (box.checked = on);
});

const events = new EventSource('/events');
events.onerror = () => ($('gone').hidden = false);
events.onmessage = ({ data }) => {
  const { url, isOn, pins, accessPoint, station, routers } = JSON.parse(data);
  $('gone').hidden = true;
  $('url').href = $('url').textContent = url;
  $('power').textContent = isOn ? 'Cut the power' : 'Power on';
  $('power').onclick = () => order(`/power/${+!isOn}`);
  $('accessPoint').textContent =
    `Access point: ${accessPoint ? `${accessPoint.ssid}, password ${accessPoint.password}` : 'off'}`;
  $('station').textContent = `Station: ${station ? `on ${station.ssid} as ${station.ip}` : 'off'}`;
  $('noRouters').hidden = routers.length > 0;
  showPins(pins, ({ pin, name, use, rest }) => [pin, name, use, rest].join());
  showRouters(routers, (_, index) => index);
};
