// A model of an ESP chip's serial loader, from Espressif's description of the protocol. A pty has no reset lines, so
// the chip leaves its loader when it gets what is no packet, if its flash has been written by then.
import { createHash } from 'node:crypto';
import { inflateSync } from 'node:zlib';

const CHIPS = {
  esp32: { magic: 0x00f01d83, spi: 0x3ff42000, data: 0x80 },
  esp32c3: { id: 5, spi: 0x60002000, data: 0x58 },
  esp32s3: { id: 9, spi: 0x60002000, data: 0x58 },
  esp32s2: { magic: 0x000007c6, spi: 0x3f402000, data: 0x58 },
  esp8266: { magic: 0xfff0c101, spi: 0x60000200, data: 0x40 },
};
const [END, MAGIC_AT, UNKNOWN_COMMAND, BAD_CHECKSUM] = ['\xc0', 0x40001000, 5, 7];

export class RomModel {
  /** What an earlier program has left. */
  flash;
  isErased = false;
  isRunning = false;
  /** A byte of the flash that keeps no charge. */
  faultyAt;
  #isStub = false;
  #isWritten = false;
  #unread = '';
  #writing;
  #registers = new Map();

  constructor(chip, megabytes = 4) {
    this.chip = CHIPS[chip];
    this.flash = Buffer.alloc(megabytes * 2 ** 20, 'old');
  }

  /** Why an ESP32 would not get through its start with the image at that address, if it would not. */
  faultOfImage(address) {
    const image = this.flash.subarray(address);
    if (2 ** (20 + (image[3] >> 4)) > this.flash.length) return 'the header names more flash than there is';
    let end = 24;
    for (let segment = 0; segment < image[1]; segment++) end += 8 + image.readUInt32LE(end + 4);
    end = Math.ceil((end + 1) / 16) * 16;
    const digest = createHash('sha256').update(image.subarray(0, end)).digest();
    return image[23] === 1 && !digest.equals(image.subarray(end, end + 32)) ? 'the digest is wrong' : undefined;
  }

  /** As `plugIn`'s `tamper`: it answers through the cable, and returns what the program in flash gets. */
  take(cable, bytes) {
    this.isRunning ||= this.#isWritten && this.#unread === '' && !bytes.startsWith(END);
    if (this.isRunning) return bytes;
    const parts = (this.#unread + bytes).split(END);
    this.#unread = parts.length % 2 === 0 ? END + parts.pop() : '';
    const send = (packet) =>
      cable.send(END + packet.toString('latin1').replaceAll('\xdb', '\xdb\xdd').replaceAll(END, '\xdb\xdc') + END);
    for (const part of parts.filter((_, index) => index % 2 === 1)) {
      const packet = Buffer.from(part.replaceAll('\xdb\xdc', END).replaceAll('\xdb\xdd', '\xdb'), 'latin1');
      this.#carryOut(packet[1], packet.subarray(8), packet[4], send);
    }
    return '';
  }

  #carryOut(command, data, checksum, send) {
    const word = (index) => data.readUInt32LE(index * 4);
    const answer = ({ value = 0, payload = [], error = 0 } = {}) => {
      const status = [error ? 1 : 0, error, ...(this.#isStub || this.chip === CHIPS.esp8266 ? [] : [0, 0])];
      const head = Buffer.from([1, command, payload.length + status.length, 0, 0, 0, 0, 0]);
      head.writeUInt32LE(value, 4);
      send(Buffer.concat([head, Buffer.from(payload), Buffer.from(status)]));
    };
    const isBlock = command === 0x07 || command === 0x11;
    if (isBlock && data.subarray(16).reduce((sum, byte) => sum ^ byte, 0xef) !== checksum)
      return answer({ error: BAD_CHECKSUM });

    switch (command) {
      case 0x08: // Sync. It follows a reset.
        this.#isStub = false;
        for (let count = 0; count < 8; count++) answer({ value: 0x20120707 });
        return;
      case 0x14: // Security info.
        return answer(
          this.chip.id ? { payload: Buffer.alloc(20).fill(this.chip.id, 12, 13) } : { error: UNKNOWN_COMMAND },
        );
      case 0x0a: // Read a register.
        return answer({ value: word(0) === MAGIC_AT ? this.chip.magic : this.#registers.get(word(0)) });
      case 0x09: // Write one. The only command that the flash chip is given asks for its id.
        if (word(0) === this.chip.spi)
          this.#registers.set(this.chip.spi + this.chip.data, (Math.log2(this.flash.length) << 16) + 0x4020);
        else this.#registers.set(word(0), word(1));
        return answer();
      case 0x06: // Run what has been put into RAM.
        answer();
        this.#isStub = true;
        return send(Buffer.from('OHAI'));
      case 0xd0: // Erase all.
        if (!this.#isStub) return answer({ error: UNKNOWN_COMMAND });
        this.flash.fill(0xff);
        this.isErased = true;
        return answer();
      case 0x10: // Compressed writing: begin, a block, and the end.
        this.#writing = { at: word(3), blocks: [] };
        return answer();
      case 0x11:
        this.#writing.blocks[word(1)] = data.subarray(16);
        return answer();
      case 0x12:
        inflateSync(Buffer.concat(this.#writing.blocks)).copy(this.flash, this.#writing.at);
        if (this.faultyAt) this.flash[this.faultyAt] = 0xff;
        this.#isWritten = !this.faultyAt;
        return answer();
      case 0x13:
        return answer({
          payload: createHash('md5')
            .update(this.flash.subarray(word(0), word(0) + word(1)))
            .digest(),
        });
      default: // Into RAM, attaching the flash, and the baud rate.
        return answer([0x05, 0x07, 0x0d, 0x0f].includes(command) ? {} : { error: UNKNOWN_COMMAND });
    }
  }
}
