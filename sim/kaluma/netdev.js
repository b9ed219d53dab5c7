// Kaluma's socket driver. lwIP knows a connection's descriptor by number only, and never tells it of a freed block.
import { createLwip } from './lwip.js';

const DESCRIPTORS = 16;
const CONNECTED = 2;
/** A closed peer's FIN comes at the worst moment, just after the next connection, or else after this time. */
const LATE_FIN_MS = 200;

/** `kept` is what `leftovers` gave before a soft reset. */
export function createNetdev(board, kept = {}) {
  const { emit, fail, quietly, toBytes, millis, on } = board;
  const lwip = createLwip(board, kept.blocks);
  const { blocks } = lwip;
  /** Only `close` clears a slot's `block`. */
  const slots = kept.slots || Array.from({ length: DESCRIPTORS }, () => ({}));
  const listeners = new Map();
  const driver = { errno: 0 };
  const succeed = (isFine) => (driver.errno = isFine ? 0 : -1) === 0;
  let lastDialled = 0;

  function take(fields) {
    const fd = slots.findIndex((slot) => !slot.isUsed);
    if (fd >= 0) slots[fd] = { isUsed: true, shown: {}, block: slots[fd].block, ...fields };
    return fd;
  }

  function closeBlocks(slot) {
    if (slot.isListening) emit('listening', (listeners.delete(slot.port), Number(listeners.size > 0)));
    if (slot.isUdp && slot.block !== undefined) board.crash('takes a TCP block for a UDP one');
    lwip.close(blocks[slot.bound]);
    lwip.close(blocks[slot.block]);
    slot.isUsed = slot.isListening = false;
  }

  function close(fd) {
    const { shown } = slots[fd];
    if (!shown) return;
    closeBlocks(slots[fd]);
    slots[fd] = {};
    quietly(shown.close_cb);
    // Even if the callback has made a new socket here.
    slots[fd].shown = undefined;
  }

  function finish(block) {
    if (block.isOutOfRange) return;
    Object.assign(block, { state: 'timeWait', since: millis() });
    if (slots[block.fd].isUsed) close(block.fd);
  }

  /** The model is quicker than any network, so it does not let late FINs use up the blocks. */
  function finishIfFull() {
    if (blocks.every(({ freed, state }) => !freed && state !== 'timeWait')) lwip.inState('finWait').forEach(finish);
  }

  const callback = (fd, name) => slots[fd].shown && slots[fd].shown[name];

  Object.assign(driver, {
    socket(_domain, protocol) {
      driver.ip = board.address();
      const fd = take({ isUdp: protocol === 'DGRAM' });
      return fd < 0 ? fail('Remote I/O error') : fd;
    },
    get: (fd) => (slots[fd].isUsed ? slots[fd].shown : undefined),
    bind(fd, _address, port) {
      const slot = slots[fd];
      // The two kinds of block share a field.
      if (slot.isUdp) return void succeed(!(slot.block = undefined));
      slot.bound = lwip.allocate({ state: 'closed' });
      // Having no block passes for success.
      if (!succeed(slot.bound === undefined || !(listeners.has(port) || lwip.isBound(port)))) return;
      slot.port = port;
      if (slot.bound !== undefined) blocks[slot.bound].port = port;
    },
    listen(fd) {
      const slot = slots[fd];
      if (!succeed(slot.port !== undefined && slot.bound !== undefined)) return;
      lwip.free(blocks[slot.bound]);
      slot.bound = undefined;
      slot.isListening = true;
      listeners.set(slot.port, fd);
      emit('listening', 1);
    },
    // The model cannot wait for a name server, so only a malformed name is not found.
    connect(fd, host, port) {
      if (host.includes('..')) fail('DNS Error: DNS access error.');
      finishIfFull();
      const block = lwip.allocate({ state: 'dialling', id: `${--lastDialled}`, fd });
      slots[fd].block = block;
      slots[fd].listener = fd;
      slots[fd].shown.state = CONNECTED;
      succeed(true);
      if (block !== undefined) emit('dial', lastDialled, host, port);
    },
    write: (fd, bytes) => void succeed(slots[fd].listener !== undefined && lwip.write(blocks[slots[fd].block], bytes)),
    shutdown: (fd) => void (slots[fd].block !== undefined && (blocks[slots[fd].block].isDeaf = true)),
    close,
  });

  on.accept = (id) => {
    const [[port, listener] = []] = listeners;
    finishIfFull();
    const closing = lwip.inState('finWait');
    const block = listener === undefined ? undefined : lwip.allocate({ state: 'open', id, port });
    if (block === undefined) return emit('reset', id);
    const fd = (blocks[block].fd = slots[listener].isUsed
      ? take({ block, listener, shown: { state: CONNECTED } })
      : -1);
    if (fd < 0) return (emit('reset', id), lwip.free(blocks[block]));
    quietly(callback(listener, 'accept_cb'), fd);
    for (const late of closing) if (!late.freed) finish(late);
  };
  const withBlock = (handle) => (id, detail) => {
    const block = lwip.withId(id);
    if (block && !block.isOutOfRange) handle(block, detail);
  };
  on.opened = withBlock((block) => ((block.state = 'open'), quietly(callback(block.fd, 'connect_cb'))));
  on.unreached = withBlock((block, trouble) => trouble === 'connection' && lwip.reset(block));
  // The data of every connection goes to its listener's callback.
  on.data = withBlock((block, bytes) => {
    const { listener } = slots[block.fd];
    if (block.isDeaf) return (emit('reset', block.id), lwip.free(block));
    if (listener !== undefined) quietly(callback(listener, 'read_cb'), toBytes(bytes));
  });
  on.acked = withBlock((block, count) => Object.assign(block, { unacked: block.unacked - count, since: millis() }));
  on.gone = withBlock((block, how) => {
    if (how === 'reset') return lwip.reset(block);
    block.state = 'lastAck';
    if (slots[block.fd].isUsed) close(block.fd);
    lwip.reset(block);
  });

  return {
    driver,
    abortAll: lwip.abortAll,
    /** What making a second driver does. */
    forgetAll: () => slots.forEach((slot) => (slot.isUsed = false)),
    /** The present peers fall silent, as a phone does that is carried away. */
    losePeers: () => lwip.inState('open').forEach((block) => (block.isOutOfRange = true)),
    openConnections: () => lwip.inState('open').length,
    descriptorsInUse: () => slots.filter(({ isUsed }) => isUsed).length,
    passTime() {
      lwip.expire();
      for (const block of lwip.inState('finWait')) if (millis() - block.since >= LATE_FIN_MS) finish(block);
    },
    /** It calls nobody back, and leaves each slot pointing at its block. */
    resetRadio() {
      slots.forEach((slot, fd) => {
        if (slot.isUsed) closeBlocks(slot);
        slots[fd] = { block: slot.block };
      });
      lwip.abortAll();
    },
    leftovers: () => ({ slots, blocks: blocks.map((block) => ({ ...block, since: block.since - millis() })) }),
  };
}
