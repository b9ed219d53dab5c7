import { HOSTS, KNOWS_CALLERS } from '../../constants';
import { ACCESS_POINT_ADDRESS } from '../../formats/records';
import { hostname, isAlone, isPortal, link } from './link';
import { keepNote } from '../../http/callers';
import { everyRequest, reject, type PluginState, type RequestState } from '../../http/exchange';
import { lostLines } from '../../http/make-room';
import { Flag } from '../../http/parser-state';
import type { Handler, Request, Response } from '../../http/types';
import { matches } from '../../platform';
import type { SealedRequest } from '../../sealed/server';
import type { CorsRequest } from '../../middleware/cors';
import { keepOwnCookies } from './long-cookies';
import { hasPassword } from './password';

export interface GuardOptions {
  /** Turns guards off for the whole app, each by its name: `{ guards: { origin: false } }`. */
  guards?: {
    /** Once the board is on another network, every request needs its password. */
    password?: boolean;
    /** A write from another site's page gets 403, unless `hosts` or `cors()` names that site. */
    origin?: boolean;
    /** A `Host` that is not the board's is never served. */
    host?: boolean;
  };
}

const enum Host {
  Address = '[0-9]+[.][0-9]+[.][0-9]+[.][0-9]+',
  Literal = `^${Address}$|^\\x5b|^localhost$`,
  /** No stranger can register a name under these. */
  PrivateSuffixes = ' .local .lan .home .home.arpa .localdomain .internal .fritz.box ',
  Cure = 'to "hosts" in pinroute.json',
}

/** What is noted of a caller's fields. One that has shown the password too gets `link._trust`, which is higher. */
const enum Note {
  None,
  OwnSite,
}

const settings: GuardOptions['guards'] & { _loginPage?: Handler } = {};

/** A plugin that reaches hardware, behind the guard. `serve` installs that once, however many ask for it. */
export function devicePlugin(routes: object, options?: GuardOptions): PluginState {
  for (const name in options?.guards ?? {}) {
    if (options!.guards![name as 'host'] === false) settings[name as 'host'] = false;
  }
  everyRequest._direct = guard;
  lostLines._salvage = keepOwnCookies;
  return { use: [guard], routes, _isRooted: Flag.On };
}

/** Has `GET /` answered by what this returns, with 401, when the password is missing. */
export function useLoginPage(page: Handler): void {
  settings._loginPage = page;
}

function guard(req: Request, res: Response): unknown {
  return (req as RequestState)._note === link._trust ? guard : examine(req as RequestState, res);
}

/**
 * A page elsewhere can make its visitor's browser send a request here, which shows in `Origin`, or point a
 * name of its own at the board, which shows in `Host`.
 * @resident
 */
function examine(req: RequestState, res: Response): unknown {
  let note = req._note;
  if (note === Note.None) {
    const host = req.header('host')?.toLowerCase();
    if (host !== undefined && settings.host !== false && !isOwnName(host.split(':')[0])) return leadToPortal(res, host);
    if (checkOrigin(req, host ?? '')) note = Note.OwnSite;
  }
  if (isAlone()) link._portalUsed = true;
  else if (!(req as SealedRequest)._isSealed) {
    if (settings.password !== false && !hasPassword(req)) return askForPassword(req, res);
    if (note !== Note.None) note = link._trust;
  }
  if (KNOWS_CALLERS && note !== req._note) keepNote(req, note);
  return guard;
}

/**
 * Rejects a write from another site. Tells whether any write with these fields may pass.
 * @resident
 */
function checkOrigin(req: RequestState, host: string): boolean {
  const isRead = req.method === 'GET' || req.method === 'HEAD' || req.method === 'OPTIONS';
  // A read needs the header only for the note, and must not fail for its having been dropped.
  if (isRead && (!KNOWS_CALLERS || req._isThinned)) return false;
  const origin = settings.origin === false ? undefined : req.header('origin')?.toLowerCase();
  if (origin === undefined || origin === `http://${host}`) return true;
  // A proxy may send the board's address as `Host`, and have a scheme and a port of its own.
  if (HOSTS !== '' && matches(origin, '^https*://') && isListed(origin.split(':')[1].substring(2), HOSTS)) return true;
  if (!isRead && !(req as CorsRequest)._hasNamedOrigin)
    reject(403, `pages of other sites may not change anything here; if ${origin} is yours, add its name ${Host.Cure}`);
  return false;
}

function leadToPortal(res: Response, host: string): string {
  if (!isPortal())
    reject(403, `unknown Host ${host}; use the board's address or ${hostname()}.local, or add the name ${Host.Cure}`);
  // Phones look for a portal this way. Some take a redirect with no body for no portal.
  const url = `http://${ACCESS_POINT_ADDRESS}/`;
  res.status(302).header('Location', url).header('Cache-Control', 'no-store');
  return `Set the board up at ${url}\n`;
}

/** @resident */
function isOwnName(name: string): boolean {
  if (matches(name, Host.Literal)) return true;
  if (name.endsWith('.')) name = name.substring(0, name.length - 1);
  const own = hostname();
  return (
    name === own ||
    (name.startsWith(own) && isListed(name.substring(own.length), Host.PrivateSuffixes)) ||
    (HOSTS !== '' && isListed(name, HOSTS))
  );
}

/** @resident */
function isListed(name: string, list: string): boolean {
  return list.indexOf(` ${name} `) >= 0;
}

export function askForPassword(req: Request, res: Response): unknown {
  const page = settings._loginPage;
  // Asked for Basic, a browser would put its own dialog over the page's form, and then send the password for any site.
  // Basic goes first, since some clients read only the first challenge.
  if (!page || !isBrowser(req as RequestState)) res.header('WWW-Authenticate', 'Basic realm="pinroute"');
  if (page) res.header('WWW-Authenticate', 'Bearer realm="pinroute"');
  res.status(401);
  const isPage = page !== undefined && req.path === '/' && req.method === 'GET';
  return isPage ? page(req, res) : { error: "send the board's password, as a Bearer token or by Basic" };
}

/**
 * Browsers send no `Sec-Fetch-*` over plain HTTP, and PowerShell too says "Mozilla". This avoids `req.header`, which would
 * have these long lines kept in every head. Where lines were dropped, it goes by one that the page has kept anyway.
 */
function isBrowser(req: RequestState): boolean {
  return (
    matches(req._fields, '\naccept-language:|\nuser-agent:[^\r]*gecko', 'i') ||
    (req._isThinned !== undefined && matches(req._fields, '\naccept-encoding:[^\r]*gzip|\naccept-encoding!', 'i'))
  );
}
