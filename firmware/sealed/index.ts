export { seal } from './client';
export type { SealKeys } from './keys';
export { sealed, type SealedOptions } from './server';
