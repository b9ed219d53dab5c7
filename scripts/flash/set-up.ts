/** What installing means on every runtime: the program, and the board's settings beside it. */
import type { Identity } from '../../firmware/device/formats';
import type { Network } from '../../firmware/device/radio';
import { chooseIdentity } from './identity';
import { openRecord, type Files } from './settings';

export interface Settings {
  password?: string;
  network?: Network;
}

export type Progress = (done: number, total: number) => void;

/** The board's settings stay, but for those that are given. If they cannot be read, nothing is written. */
export async function setUp(
  files: Files,
  { password, network }: Settings,
  writeProgram: () => Promise<void>,
): Promise<Identity> {
  const stored = await openRecord(files, 'id');
  const identity = chooseIdentity(stored.value, password);
  await writeProgram();
  await stored.save(identity);
  if (network) await (await openRecord(files, 'wifi')).save({ network });
  return identity;
}
