import { randomBytes } from 'node:crypto';
import { fileName, FORMAT, type Records, type Stored } from '../../firmware/formats/records';
import { checksum } from './system';

const secret = () => randomBytes(16).toString('hex');

function asFile<Name extends keyof Records>(value: Records[Name]): string {
  const json = JSON.stringify({ format: FORMAT, serial: 0, value } satisfies Stored<Records[Name]>);
  return `${checksum(json)} ${json}`;
}

/** Nothing flashes this board, and its random numbers are good, so it makes its own secrets when they are first wanted. */
export function firstContents(name: string): string | undefined {
  if (name === fileName('id', 0)) return asFile<'id'>({ name: 'pinroute', password: secret(), token: secret() });
  return name === fileName('seal', 0) ? asFile<'seal'>({ key: secret(), salt: secret(), boots: 0 }) : undefined;
}
