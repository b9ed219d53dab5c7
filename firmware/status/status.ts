import { BOARD, VERSION } from '../constants';
import type { RequestState } from '../http/exchange';
import type { Request } from '../http/types';
import { memoryUse, uptimeSeconds } from '../platform';

/** What optional parts add. */
export const extras: { _started?: string; _jobs?: (this: void) => object } = {};

/** Answers `GET /status`. */
export function describeStatus(req: Request, hostname: string | undefined): unknown {
  const slots = (req as RequestState)._connection._server._connections;
  const status: Record<string, unknown> = {
    version: VERSION,
    board: BOARD,
    uptime: uptimeSeconds(),
    memory: memoryUse(),
    connections: { open: slots.filter((slot) => slot._socket !== undefined).length, limit: slots.length },
  };
  if (hostname !== undefined) status.hostname = hostname;
  if (extras._started !== undefined) status.started = extras._started;
  if (extras._jobs) status.jobs = extras._jobs();
  return status;
}
