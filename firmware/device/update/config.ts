/** Tells the `pinroute.json` that the program was built with, so that the next program can be built with it too. */
import { configText } from '../../constants';
import { ContentType } from '../../http/response';
import type { Plugin, Request, Response } from '../../http/types';
import { devicePlugin } from '../access/guard';

/** The text is in RAM only while it goes out. */
export function sendConfig(res: Response): string {
  res.header('Content-Type', ContentType.Json);
  return configText();
}

/** What the stock firmware has in place of `updates()`, on a board that takes none. */
export function configOnly(): Plugin {
  return devicePlugin({ 'GET /config': (_req: Request, res: Response) => sendConfig(res) });
}
