/** The computer's side of the board's records. `firmware/formats/records.ts` describes them. */
import { crc32 } from 'node:zlib';
import { fileName, FORMAT, type Records, type Stored } from '../../firmware/formats/records';
import { UserError } from '../user-error';

export interface Files {
  /** `''` if there is none. */
  read(name: string): Promise<string>;
  write(name: string, bytes: string): Promise<void>;
}

export const checksum = (bytes: string) => `${crc32(Buffer.from(bytes, 'latin1'))}`;

export async function openRecord<Name extends keyof Records>(files: Files, record: Name) {
  let newest: Stored<Records[Name]> | undefined;
  for (const slot of [0, 1]) {
    const [, sum, json] = /^(\d+) (.*)$/s.exec(await files.read(fileName(record, slot))) ?? [];
    const stored = sum !== undefined && sum === checksum(json) ? (JSON.parse(json) as typeof newest) : undefined;
    if (stored && stored.serial > (newest?.serial ?? -1)) newest = stored;
  }
  if (newest && newest.format !== FORMAT) {
    throw new UserError('This board was set up by a newer pinroute. Update pinroute, and flash again.');
  }

  return {
    value: newest?.value,
    async save(value: Records[Name]): Promise<void> {
      if (JSON.stringify(value) === JSON.stringify(newest?.value)) return;
      const serial = (newest?.serial ?? -1) + 1;
      const json = JSON.stringify({ format: FORMAT, serial, value });
      await files.write(fileName(record, serial % 2), `${checksum(json)} ${json}`);
    },
  };
}
