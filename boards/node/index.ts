export { publicKeys, type PublicKeysOptions } from './public-keys';
export { threadPool } from './threads';
