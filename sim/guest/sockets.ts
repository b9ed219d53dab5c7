/** The far ends of a guest's TCP connections. */
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Trouble } from '../outside';

type Send = (event: string, ...args: (string | number)[]) => Promise<unknown>;
type Peer = Duplex & Partial<Pick<Socket, 'resetAndDestroy'>>;

/** A peer with a small window acknowledges a write in several parts. */
const SEGMENT = 536;
/** One for a client in this process to learn that it is connected, one to read its bytes, and one to spare. */
const ROUNDS_TO_FIRST_BYTES = 3;
/** For clients in other processes. */
const ACCEPT_GAP_MS = 2;

export class GuestSockets {
  isListening = false;
  private readonly waiting: Peer[] = [];
  private readonly open = new Map<number, Peer>();
  private readonly dialling = new Set<number>();
  private lastId = 0;
  private isAdmitting = false;

  constructor(
    private readonly most: number,
    private readonly pieceSize: number,
    private readonly send: Send,
  ) {}

  accept(peer: Peer): void {
    if (!this.isListening) return reset(peer);
    this.waiting.push(peer);
    void this.admit();
  }

  /** Takes on an outgoing connection. The guest numbers those itself, below zero. */
  async adopt(id: number, attempt: Promise<Peer | Trouble>): Promise<void> {
    this.dialling.add(id);
    const peer = await attempt;
    if (!this.dialling.delete(id)) return void (typeof peer === 'string' || peer.destroy());
    if (typeof peer === 'string') return void this.send('unreached', id, peer);
    this.open.set(id, peer);
    await this.send('opened', id);
    await this.pump(id, peer);
  }

  /** A connection with buffers as small as a board's, so that a client that stops reading is soon felt. */
  connect(): Duplex {
    const unwritten: ((() => void) | undefined)[] = [];
    const ends: Duplex[] = [0, 1].map(
      (side) =>
        new Duplex({
          highWaterMark: 2 * SEGMENT,
          read: () => unwritten.splice(side, 1, undefined)[0]?.(),
          write: (bytes: Buffer, _encoding, done) =>
            ends[1 - side].push(bytes) ? done() : (unwritten[1 - side] = done),
          destroy: (error, done) => (ends[1 - side].push(null), done(error)),
          allowHalfOpen: side === 0,
        }),
    );
    this.accept(ends[0]);
    return ends[1];
  }

  write(id: number, bytes: string): void {
    for (let at = 0; at < bytes.length; at += SEGMENT) {
      const segment = bytes.slice(at, at + SEGMENT);
      this.open.get(id)?.write(segment, 'latin1', (error) => error ?? void this.send('acked', id, segment.length));
    }
  }

  /** As lwIP does, it sends what is queued, unless input is unread. */
  close(id: number): void {
    this.dialling.delete(id);
    const peer = this.open.get(id);
    this.open.delete(id);
    if (peer && peer.readableLength > 0) reset(peer);
    else if (peer?.writableLength) peer.end(() => peer.destroy());
    else peer?.destroy();
    void this.admit();
  }

  reset(id: number): void {
    const peer = this.open.get(id);
    this.open.delete(id);
    if (peer) reset(peer);
    void this.admit();
  }

  closeAll(): void {
    this.isListening = false;
    this.dialling.clear();
    for (const peer of [...this.waiting.splice(0), ...this.open.values()]) peer.destroy();
    this.open.clear();
  }

  private async admit(): Promise<void> {
    if (this.isAdmitting) return;
    this.isAdmitting = true;
    while (this.waiting.length > 0 && this.open.size < this.most) {
      const peer = this.waiting.shift()!;
      if (!this.isListening) reset(peer);
      if (peer.destroyed) continue;
      const id = ++this.lastId;
      this.open.set(id, peer);
      await this.send('accept', id, '127.0.0.1');
      void this.pump(id, peer);
      await this.letItSpeak();
    }
    this.isAdmitting = false;
  }

  /**
   * Connections come one by one, each with what its client sent at once. Node needs some rounds of its loop to bring
   * those bytes, and a quick guest would meet the next connection first, even one that is not waiting yet.
   */
  private async letItSpeak(): Promise<void> {
    for (let round = 0; round < ROUNDS_TO_FIRST_BYTES; round++) await nextTurn();
    if (this.waiting.length > 0) await sleep(ACCEPT_GAP_MS);
  }

  private async pump(id: number, peer: Peer): Promise<void> {
    let wake = () => {};
    for (const event of ['readable', 'end', 'close']) peer.on(event, () => wake());
    while (this.open.has(id) && !peer.destroyed && !peer.readableEnded) {
      const piece = peer.read(Math.min(this.pieceSize, peer.readableLength)) as Buffer | null;
      if (piece) await this.send('data', id, piece.toString('latin1'));
      else await new Promise<void>((resolve) => (wake = resolve));
    }
    if (!this.open.has(id)) return;
    await this.send('gone', id, peer.readableEnded ? 'closed' : 'reset');
    this.close(id);
  }
}

function reset(peer: Peer): void {
  if (peer.resetAndDestroy && !peer.destroyed) peer.resetAndDestroy();
  else peer.destroy();
}
