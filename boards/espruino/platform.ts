import { HAS_TELNET } from '../../firmware/constants';
import type { Require } from './api';

declare const require: Require;

// Stock builds offer a JavaScript console on port 23, with no password. This runs before any of the app does.
if (HAS_TELNET) require('TelnetServer').setOptions({ mode: 'off' });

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
export * from './watchdog';
