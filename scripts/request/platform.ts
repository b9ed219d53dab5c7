/** The `node` board's platform, with files that last only as long as the process. */
import { firstContents } from '../../boards/node/secrets';

export * from '../../boards/node/bytes';
export * from '../../boards/node/outgoing';
export * from '../../boards/node/sockets';
export * from '../../boards/node/system';
export * from '../../boards/standard/json';
export * from '../../boards/standard/words';

const files = new Map<string, string>();

export const readFile = (name: string) => files.get(name) ?? firstContents(name);
export const writeFile = (name: string, contents: string) => void files.set(name, contents);
export const eraseFile = (name: string) => void files.delete(name);
