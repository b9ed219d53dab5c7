/** The page's cookie, and the change of password. */
import { release } from '../../http/connection';
import { Phase, reject, type RequestState } from '../../http/exchange';
import type { Request, Response } from '../../http/types';
import { matches, milliseconds, sha1, toBase64 } from '../../platform';
import { loadSettings, saveSettings } from '../../storage/settings';
import { readFields } from '../common/fields';
import { askForPassword } from './guard';
import { identity, link } from './link';
import { isPassword, noteChange, OLD_COOKIE } from './password';

/**
 * Whoever gets this far has been let in. Boards behind one proxy share a host name, so the cookie has the board's own
 * name. With no `Path`, a browser keeps it to the folder in which the proxy shows the board.
 */
export function logIn(res: Response): string {
  const id = identity();
  if (id) res.header('Set-Cookie', `${id.name}=${id.token}; Max-Age=31536000; HttpOnly; SameSite=Strict`);
  res.status(204);
  return '';
}

export function logOut(res: Response): string {
  const id = identity();
  if (id) res.header('Set-Cookie', `${id.name}=; Max-Age=0`);
  res.status(204).header('Set-Cookie', `${OLD_COOKIE}=; Max-Age=0; Path=/`);
  return '';
}

export function changePassword(req: Request, res: Response): unknown {
  // The guard also lets in a cookie, a seal, and anybody on the access point.
  if (!isPassword(req.header('authorization') ?? '')) return askForPassword(req, res);
  const id = identity()!;
  const password = readNewPassword(req);
  // A board has no random numbers. With the clock in it, even one who has the old token and password cannot try new
  // passwords as cookies, which have no brake.
  const token = toBase64(sha1(`${id.token} ${id.password} ${password} ${milliseconds()}`)).substring(0, 20);
  const record = loadSettings('id')!;
  record.password = password;
  record.token = token;
  saveSettings('id', record);
  if (loadSettings('id')?.token !== token) throw 'the password could not be saved';

  noteChange(id.password, password);
  id.password = password;
  id.token = token;
  link._trust++;
  endOtherExchanges(req as RequestState);
  if (link._renewKey) link._renewKey();
  // Again, so that neither file holds the old one.
  saveSettings('id', record);
  return logIn(res);
}

/** The rule is that of `pinroute flash`. */
function readNewPassword(req: Request): string {
  const usage = 'send {"password":"..."}, of 8 to 62 printable ASCII characters, with no space at either end';
  const password = readFields(req, ['password'], usage).password;
  const fits = typeof password === 'string' && password.length >= 8 && password.length <= 62;
  return fits && matches(password, '^[!-~][ -~]*[!-~]$') ? password : reject(400, usage);
}

/** Streams, WebSockets and uploads were let in once, and would not be asked again. */
function endOtherExchanges(req: RequestState): void {
  for (const other of req._connection._server._connections) {
    const isBusy = other._phase >= Phase.Handler || other._attached !== undefined;
    if (other !== req._connection && other._socket && isBusy) release(other);
  }
}
