import { subscribe } from '../device/common/events';
import { hostname } from '../device/access/link';
import { changePassword, logIn, logOut } from '../device/access/login';
import { describeStatus } from '../status/status';
import type { Plugin, Request, Response, Routes } from '../http/types';
import { devicePlugin, useLoginPage } from '../device/access/guard';
import { PAGE_SIZE, pagePiece } from './packed';

/**
 * Serves the page for pins and Wi-Fi set-up at `/`, and what it needs: `/login`, `/logout`, `/password`, `/events` and
 * `/status`.
 *
 * @example
 * serve({ use: [gpio(), wifi(), page()] });
 */
export function page(): Plugin {
  useLoginPage(act);
  const routes = {
    'GET /': act,
    'POST /login': act,
    'POST /logout': act,
    'PUT /password': act,
    'GET /events': act,
    'GET /status': act,
  };
  return devicePlugin(routes satisfies Routes<keyof typeof routes>);
}

function act(req: Request, res: Response): unknown {
  if (req.path === '/login') return logIn(res);
  if (req.path === '/logout') return logOut(res);
  if (req.path === '/password') return changePassword(req, res);
  if (req.path === '/events') return subscribe(res);
  if (req.path === '/status') return describeStatus(req, hostname());
  return preparePage(req, res);
}

function preparePage(req: Request, res: Response): unknown {
  const takesGzip = (req.header('accept-encoding') ?? '').indexOf('gzip') >= 0;
  // A page that switches relays must not be framed by another, which could trick its visitor into a click.
  res.header('Content-Type', 'text/html; charset=utf-8').header('X-Frame-Options', 'DENY');
  if (!takesGzip) {
    return '<!doctype html><title>pinroute</title><p>The page needs gzip. Try a browser, or /gpio, /wifi and /status.\n';
  }
  res.header('Content-Encoding', 'gzip');
  return { _size: PAGE_SIZE, _piece: pagePiece };
}
