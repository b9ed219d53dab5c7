// The command, with its builds taken from the tests' cache.
import { register } from 'node:module';

register('./cached-hooks.js', import.meta.url);
await import('../../scripts/pinroute.js');
