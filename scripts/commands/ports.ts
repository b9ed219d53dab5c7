import { NO_BOARD } from '../flash/messages';
import { boardPorts, listPorts, VENDORS } from '../flash/ports';

export async function run(): Promise<void> {
  const ports = (await listPorts()).filter((port) => boardPorts([port]).length > 0 || port.vendorId !== undefined);
  for (const port of ports) {
    const vendor = port.vendorId === undefined ? 'a USB serial port' : VENDORS[port.vendorId.toLowerCase()];
    console.log(`${port.path}  ${vendor ?? `${port.manufacturer ?? port.vendorId}, probably no board`}`);
  }
  if (boardPorts(ports).length === 0) console.error(NO_BOARD);
}
