export * from '../standard/json';
export * from './bytes';
export * from './digests';
export * from './pins';
export * from './radio';
export * from './sockets';
export * from './storage';
export * from './system';
