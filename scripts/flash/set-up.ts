/** What installing means on every runtime: the program, and the board's settings beside it. */
import type { Identity } from '../../firmware/formats/records';
import type { Network } from '../../firmware/formats/radio';
import { chooseIdentity, chooseSeal } from './identity';
import { openRecord, type Files } from './settings';

export interface Settings {
  password?: string;
  network?: Network;
  /** Set for an app that seals. Without a key, the board keeps its own or gets a new one. */
  seal?: { key?: string };
}

/** What the user must be told. */
export interface Secrets extends Identity {
  sealKey?: string;
}

export type Progress = (done: number, total: number) => void;

/** The board's settings stay, but for those that are given. If they cannot be read, nothing is written. */
export async function setUp(
  files: Files,
  { password, network, seal }: Settings,
  writeProgram: () => Promise<void>,
): Promise<Secrets> {
  const stored = await openRecord(files, 'id');
  const identity = chooseIdentity(stored.value, password);
  const storedSeal = seal && (await openRecord(files, 'seal'));
  const sealRecord = storedSeal && chooseSeal(storedSeal.value, seal.key);
  await writeProgram();
  if (sealRecord) await storedSeal.save(sealRecord);
  await stored.save(identity);
  if (network) await (await openRecord(files, 'wifi')).save({ network });
  return sealRecord ? { ...identity, sealKey: sealRecord.key } : identity;
}
