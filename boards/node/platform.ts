/** All of the platform but pins, radio and UDP, which only they use. */
import { stop } from '../../firmware/stopping/stop';
import { servers } from './sockets';

export * from '../standard/json';
export * from '../standard/words';
export * from './bytes';
export * from './outgoing';
export * from './sockets';
export * from './storage';
export * from './system';

// Only once, so that a second signal ends the process at once.
for (const signal of ['SIGTERM', 'SIGINT']) {
  process.once(signal, () => {
    const stopped = servers.map((server) => new Promise<void>((done) => stop(server, { done })));
    // An app with a listener of its own ends the process when it is ready to.
    if (process.listenerCount(signal) === 0) void Promise.all(stopped).then(() => process.exit(0));
  });
}
