import { readdirSync } from 'node:fs';
import { SerialPort } from 'serialport';
import { findProgram } from '../../sim/real/locate';
import { UserError } from '../user-error';
import { NO_BOARD } from './messages';

interface Port {
  path: string;
  vendorId?: string;
  productId?: string;
  manufacturer?: string;
}

/** The makers of the USB chips on boards. */
export const VENDORS: Record<string, string | undefined> = {
  '10c4': 'Silicon Labs (CP210x)',
  '1a86': 'WCH (CH340)',
  '0403': 'FTDI',
  '067b': 'Prolific',
  '303a': 'Espressif',
  '2e8a': 'Raspberry Pi',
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
