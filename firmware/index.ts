export { serve } from './http/server';
export type { Limits } from './http/parser-state';
export type {
  Handler,
  Middleware,
  Params,
  Plugin,
  Request,
  Response,
  ServeOptions,
  Server,
  Timeouts,
} from './http/types';
