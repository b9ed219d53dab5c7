export { pool } from './pool';
export type { JobError, Pool, PoolFigures, PoolOptions, PoolSettings } from './types';
export { status, watchdog } from './watchdog';
