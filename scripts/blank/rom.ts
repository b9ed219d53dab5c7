/** The loader in an ESP chip's ROM, through esptool-js. */
import { ESPLoader, Transport, type FlashSizeValues } from 'esptool-js';
import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Port } from '../flash/ports';
import { portAt } from '../flash/serial-line';
import type { Progress } from '../flash/set-up';
import { UserError } from '../user-error';
import type { ImagePart } from './images';
import { WebSerial } from './web-serial';

/** Every USB chip on these boards manages it. */
const BAUD_RATE = 460800;
const ATTEMPTS = 3;

const silence = () => undefined;

export class Rom {
  private constructor(
    private readonly loader: ESPLoader,
    private readonly serial: WebSerial,
  ) {}

  /** Restarts the chip into its loader. Nothing if none answers. */
  static async find(path: string, usb: Port): Promise<Rom | undefined> {
    // A chip that is its own USB device is reset in another way.
    const id = (hex: string | undefined) => (hex === undefined ? undefined : parseInt(hex, 16));
    const serial = new WebSerial(
      path,
      { usbVendorId: id(usb.vendorId), usbProductId: id(usb.productId) },
      await portAt(path),
    );
    const transport = new Transport(serial as never);
    // It prints some of these even with tracing off.
    transport.trace = silence;
    const terminal = { clean: silence, write: silence, writeLine: silence };
    const rom = new Rom(new ESPLoader({ transport, baudrate: BAUD_RATE, terminal }), serial);
    try {
      await rom.loader.detectChip('default_reset', ATTEMPTS);
      return rom;
    } catch (error) {
      await rom.leave();
      if (error instanceof UserError) throw error;
      return undefined;
    }
  }

  /** Such as `ESP32-C3`. */
  get chip(): string {
    return this.loader.chip.CHIP_NAME;
  }

  /** Starts the faster loader in RAM, and tells the flash's size in megabytes if it can. The flash is not changed. */
  prepare(): Promise<number | undefined> {
    return explained(async () => {
      await this.loader.chip.postConnect?.(this.loader);
      await this.loader.runStub();
      await this.loader.changeBaud();
      const size = await this.loader.detectFlashSize();
      return size ? this.loader.flashSizeBytes(size as FlashSizeValues) / 2 ** 20 : undefined;
    });
  }

  /** Erases all of the flash, writes the parts, and has the chip compare their MD5. */
  write(parts: ImagePart[], progress: Progress): Promise<void> {
    const total = parts.reduce((sum, { data }) => sum + data.length, 0);
    const before = (index: number) => parts.slice(0, index).reduce((sum, { data }) => sum + data.length, 0);
    return explained(() =>
      this.loader.writeFlash({
        fileArray: parts,
        // When it changes an image's header, it gets the image's own digest wrong.
        flashMode: 'keep',
        flashFreq: 'keep',
        flashSize: 'keep',
        eraseAll: true,
        compress: true,
        calculateMD5Hash: (bytes) => createHash('md5').update(bytes).digest('hex'),
        reportProgress: (index, done, all) =>
          progress(before(index) + Math.round((parts[index].data.length * done) / all), total),
      }),
    );
  }

  /** Restarts the chip into whatever its flash holds. The library's own reset never pulls the line. */
  async leave(): Promise<void> {
    await this.serial.setSignals({ dataTerminalReady: false, requestToSend: true });
    await sleep(100);
    await this.serial.setSignals({ requestToSend: false });
    await this.loader.transport.disconnect();
  }
}

async function explained<Result>(step: () => Promise<Result>): Promise<Result> {
  try {
    return await step();
  } catch (error) {
    throw new UserError(
      `Installing Espruino failed: ${(error as Error).message}\nTry another cable or port, and flash again. The chip's own loader cannot be harmed.`,
    );
  }
}
