import { checksum, eraseFile, parseJson, readFile, toJson, writeFile } from '../platform';
import { fileName, FORMAT, type Records, type Stored } from '../formats/records';

function newest(record: keyof Records): Stored<unknown> | undefined {
  let found: Stored<unknown> | undefined;
  for (let slot = 0; slot < 2; slot++) {
    const file = readFile(fileName(record, slot)) ?? '';
    const space = file.indexOf(' ');
    const json = file.substring(space + 1);
    if (space < 0 || checksum(json) !== file.substring(0, space)) continue;
    const stored = parseJson(json) as Stored<unknown>;
    if (!found || stored.serial > found.serial) found = stored;
  }
  return found;
}

export function loadSettings<Name extends keyof Records>(record: Name): Records[Name] | undefined {
  const stored = newest(record);
  return stored?.format === FORMAT ? (stored.value as Records[Name]) : undefined;
}

/** It overwrites the older file, so a power cut at any byte leaves the old value or the new. */
export function saveSettings<Name extends keyof Records>(record: Name, value: Records[Name]): void {
  const serial = (newest(record)?.serial ?? -1) + 1;
  const json = toJson({ format: FORMAT, serial, value });
  writeFile(fileName(record, serial % 2), `${checksum(json)} ${json}`);
}

/** The older file goes first, so that a power cut cannot bring an old value back. */
export function eraseSettings(record: keyof Records): void {
  const serial = newest(record)?.serial ?? 0;
  eraseFile(fileName(record, (serial + 1) % 2));
  eraseFile(fileName(record, serial % 2));
}
