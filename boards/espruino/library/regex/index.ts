/** What `scripts/build/patterns/` calls. It is in a bundle only if the app has a regular expression that needs it. */
export { newPattern, withPattern } from './construct';
export { findByCode } from './matcher';
export { findNatively, isPattern, makePattern } from './pattern';
export * from './strings';
