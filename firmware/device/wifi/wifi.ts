import { HAS_RADIO, RADIO_BLOCKS, RADIO_CUTS_SHORT } from '../../constants';
import { reject } from '../../http/exchange';
import type { Plugin, Request, Response, Routes } from '../../http/types';
import { devicePlugin, type GuardOptions } from '../access/guard';
import { after } from '../../platform';
import type { Network } from '../../formats/radio';
import { watchBootButton } from './button';
import { readFields } from '../common/fields';
import { link, LinkState } from '../access/link';
import { serveNames } from './names';
import { networkProblem } from '../../formats/network';
import { isSwitchDue } from '../pins/outputs';
import { scan } from './scan';
import { describeLink, forgetNetwork, startStation, tryNetwork } from './station';

/**
 * Joins the saved network, or else offers the board's access point with a captive portal, and serves
 * `/wifi` to change that. It never waits for the radio.
 *
 * @example
 * serve({ use: [wifi()], routes: { 'GET /': () => 'Hello' } });
 */
export function wifi(options?: GuardOptions): Plugin {
  if (!HAS_RADIO) return devicePlugin({}, options);
  startSoon();
  const routes = { 'GET /wifi': act, 'PUT /wifi': act, 'DELETE /wifi': act, 'GET /wifi/scan': act };
  return devicePlugin(routes satisfies Routes<keyof typeof routes>, options);
}

/** Once the rest of the app has started, so that its pins are at rest and known, whatever the order of `use`. */
function startSoon(): void {
  link._state = LinkState.Joining;
  after(0, () => {
    startStation();
    watchBootButton();
    serveNames();
  });
}

function act(req: Request, res: Response): unknown {
  if (req.path === '/wifi/scan') return listNetworks(res);
  if (req.method === 'PUT') {
    tryNetwork(readNetwork(req));
    res.status(202);
  }
  if (req.method === 'DELETE') forgetNetwork();
  return describeLink();
}

function readNetwork(req: Request): Network {
  const names = ['ssid', 'password', 'ip', 'gateway', 'netmask'];
  const network = readFields(req, names, 'send {"ssid":"...","password":"..."}');
  network.password ??= '';
  const problem = networkProblem(network, RADIO_CUTS_SHORT);
  return problem === undefined ? (network as unknown as Network) : reject(400, problem);
}

function listNetworks(res: Response): void {
  if (link._state === LinkState.Joining) reject(503, 'the radio is joining a network; try again shortly');
  if (RADIO_BLOCKS && isSwitchDue()) reject(503, 'a scan would hold a pulse up; try again shortly');
  scan((networks) => res.status(networks ? 200 : 503).send(networks ?? { error: 'the radio did not scan; try again' }));
}
