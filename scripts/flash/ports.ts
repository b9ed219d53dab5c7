import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { SerialPort } from 'serialport';
import { findProgram } from '../../sim/real/locate';
import { UserError } from '../user-error';
import { NO_BOARD } from './messages';

export interface Port {
  path: string;
  vendorId?: string;
  productId?: string;
  manufacturer?: string;
}

const ESPRESSIF = '303a';
const RASPBERRY_PI = '2e8a';
/** The makers of the USB chips on boards. */
export const VENDORS: Record<string, string | undefined> = {
  '10c4': 'Silicon Labs (CP210x)',
  '1a86': 'WCH (CH340)',
  '0403': 'FTDI',
  '067b': 'Prolific',
  [ESPRESSIF]: 'Espressif',
  [RASPBERRY_PI]: 'Raspberry Pi',
};
const USB_PATH = /^\/dev\/tty(USB|ACM)\d+$/;

export function boardPorts(ports: Port[]): string[] {
  const isBoard = ({ path, vendorId }: Port) =>
    vendorId === undefined ? USB_PATH.test(path) : vendorId.toLowerCase() in VENDORS;
  return ports.filter(isBoard).map(({ path }) => path);
}

/** On Linux, listing needs udevadm. Without it, only the names are known. */
export async function listPorts(): Promise<Port[]> {
  if (process.platform !== 'linux' || findProgram('udevadm')) return SerialPort.list();
  return readdirSync('/dev')
    .map((name) => ({ path: `/dev/${name}` }))
    .filter(({ path }) => USB_PATH.test(path));
}

/** What the system knows of the port. `path` may be a link to it, or have Windows' prefix, or be macOS's other name for it. */
export async function describePort(path: string): Promise<Port> {
  const real = process.platform !== 'win32' && existsSync(path) ? realpathSync(path) : path;
  const key = (name: string) =>
    name
      .replace(/^\\\\\.\\/, '')
      .replace('/dev/cu.', '/dev/tty.')
      .toLowerCase();
  return (await listPorts()).find((port) => key(port.path) === key(real)) ?? { path: real };
}

/** Whether it is known to be a chip between USB and the board's UART. Linux names only those ttyUSB. */
export function isUsbUart({ path, vendorId }: Port): boolean {
  return vendorId === undefined ? path.startsWith('/dev/ttyUSB') : vendorId.toLowerCase() !== ESPRESSIF;
}

/**
 * On an ESP board, DTR alone holds the boot button and RTS alone resets the chip. Other systems raise both together,
 * which does neither. On Windows, `serialport` leaves RTS off and raises DTR if `hupcl` is set, so there it is set only
 * for a Pico, which prints nothing without DTR.
 */
export async function lineOptions(path: string): Promise<{ hupcl: boolean }> {
  return { hupcl: process.platform !== 'win32' || (await describePort(path)).vendorId?.toLowerCase() === RASPBERRY_PI };
}

/** It does not guess between several: the wrong one may be a printer, or a board that holds a gate shut. */
export function onlyPort(paths: string[]): string {
  if (paths.length === 0) throw new UserError(NO_BOARD);
  if (paths.length > 1)
    throw new UserError(`Several boards may be plugged in: ${paths.join(', ')}. Name one with --device.`);
  return paths[0];
}

export async function findPort(): Promise<string> {
  return onlyPort(boardPorts(await listPorts()));
}
