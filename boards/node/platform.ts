/** All of the platform but pins, radio and UDP, which only they use. */
import { hooks } from '../../firmware/http/exchange';
import { stop } from '../../firmware/http/stop';
import type { Server } from '../../firmware/http/types';

export * from '../standard/json';
export * from '../standard/words';
export * from './bytes';
export * from './outgoing';
export * from './sockets';
export * from './storage';
export * from './system';

const servers: Server[] = [];
hooks._serving = (server) => void servers.push(server);

// Only once, so that a second signal ends the process at once.
for (const signal of ['SIGTERM', 'SIGINT']) {
  process.once(signal, () => {
    const stopped = servers.map((server) => new Promise<void>((done) => stop(server, { done })));
    // An app with a listener of its own ends the process when it is ready to.
    if (process.listenerCount(signal) === 0) void Promise.all(stopped).then(() => process.exit(0));
  });
}
