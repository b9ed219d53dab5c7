// lwIP's pool of TCP blocks, as Kaluma builds it. A freed block keeps its contents, and is the next to be handed out.

const BLOCKS = 5;
const SEND_BUFFER = 11680;
const TIME_WAIT_MS = 120000;
/** The soonest that lwIP gives up on bytes, or on a SYN, that nobody acknowledges. */
const GIVE_UP_MS = { open: 1150000, finWait: 1150000, dialling: 18000 };

/** `kept` is the `blocks` of before a soft reset. A block is known by its index. */
export function createLwip({ emit, crash, millis }, kept) {
  const blocks = kept || Array.from({ length: BLOCKS }, () => ({ state: 'closed', freed: 1 }));
  let frees = Math.max(...blocks.map(({ freed }) => freed || 0));
  const inState = (...states) => blocks.filter((block) => !block.freed && states.includes(block.state));
  function free(block) {
    if (block.id) emit('close', block.id);
    block.freed = ++frees;
    // Not by `Object.assign`, which skips `undefined` on JerryScript.
    block.id = undefined;
  }

  return {
    blocks,
    inState,
    free,
    withId: (id) => blocks.find((block) => block.id === id),
    isBound: (port) => blocks.some((block) => !block.freed && block.port === port),

    /** When none is free, it takes the block that has been longest in TIME_WAIT. */
    allocate(fields) {
      const [newest] = blocks.filter(({ freed }) => freed).sort((a, b) => b.freed - a.freed);
      const at = blocks.indexOf(newest || inState('timeWait').sort((a, b) => a.since - b.since)[0]);
      if (at < 0) return undefined;
      blocks[at] = { unacked: 0, since: millis(), ...fields };
      return at;
    },

    expire() {
      for (const block of inState('timeWait')) if (millis() - block.since >= TIME_WAIT_MS) free(block);
      for (const block of inState('open', 'finWait', 'dialling')) {
        const isWaiting = block.unacked > 0 || block.state !== 'open';
        if (isWaiting && millis() - block.since >= GIVE_UP_MS[block.state]) free(block);
      }
    },

    /** Only a reset leaves a mark on the block that it frees. */
    reset(block) {
      block.state = 'closed';
      free(block);
    },

    write(block, bytes) {
      if (!block || (block.state !== 'open' && block.state !== 'dialling')) return false;
      if (bytes === '') return true;
      if (block.freed) return crash('writes to a connection that lwIP has freed');
      if (block.unacked + bytes.length > SEND_BUFFER) return false;
      if (block.unacked === 0) block.since = millis();
      block.unacked += bytes.length;
      if (!block.isOutOfRange) emit('send', block.id, bytes);
      return true;
    },

    close(block) {
      if (!block) return;
      if (block.freed) crash('closes a connection that lwIP has freed');
      else if (block.state === 'closed' || block.state === 'dialling') free(block);
      else if (block.state === 'open') {
        emit('close', block.id);
        Object.assign(block, { state: 'finWait', since: millis() });
        block.id = undefined;
      }
    },

    /** When the board's address goes. What is in TIME_WAIT stays. */
    abortAll: () => inState('open', 'dialling', 'finWait').forEach(free),
  };
}
