import './lock-down';

export * from '../standard/words';
export * from './bytes';
export * from './json';
export * from './outgoing';
export * from './pins';
export * from './programs';
export * from './radio';
export * from './sockets';
export * from './storage';
export * from './system';
export * from './timers';
export * from './udp';
export * from './watchdog';
