export { cache } from './cache';
export { client } from './client';
export { cookieJar } from './cookie-jar';
export { basic, bearer } from './credentials';
export { digest } from './digest';
export { multipart } from './multipart';
export type { Client, ClientError, ClientOptions, ClientPlugin, Reply, RequestOptions } from './types';
