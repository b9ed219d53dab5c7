import { readdirSync } from 'node:fs';
import { SerialPort } from 'serialport';
import { UserError } from '../user-error';
import { NO_BOARD } from './messages';

interface Port {
  path: string;
  vendorId?: string;
}

/** Silicon Labs, WCH, FTDI, Prolific and Espressif make the USB chips on ESP boards. The last is Raspberry Pi. */
const VENDORS = ['10c4', '1a86', '0403', '067b', '303a', '2e8a'];

export function boardPorts(ports: Port[]): string[] {
  return ports.filter(({ vendorId }) => VENDORS.includes(vendorId?.toLowerCase() ?? '')).map(({ path }) => path);
}

/** It does not guess between several: the wrong one may be a printer, or a board that holds a gate shut. */
export function onlyPort(paths: string[]): string {
  if (paths.length === 0) throw new UserError(NO_BOARD);
  if (paths.length > 1)
    throw new UserError(`Several boards may be plugged in: ${paths.join(', ')}. Name one with --device.`);
  return paths[0];
}

export async function findPort(): Promise<string> {
  // On Linux, listing needs udevadm.
  const byName = () => readdirSync('/dev').flatMap((name) => (/^tty(USB|ACM)\d+$/.test(name) ? [`/dev/${name}`] : []));
  return onlyPort(await SerialPort.list().then(boardPorts, byName));
}
