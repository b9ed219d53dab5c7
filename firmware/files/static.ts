import { encodePercent } from '../text/encode';
import { afterLast, listItems } from '../text/text';
import { reject, type RequestState, type ResponseState } from '../http/exchange';
import type { Handler } from '../http/types';
import { matches } from '../platform';
import { noSuchFile, sendContent, type Content } from './content';
import type { PackedFile, PackedFolder } from './packed';

export interface StaticOptions {
  /** The file for paths that have none, as a single-page app wants. A missing script or picture still gets 404. */
  fallback?: string;
  /** Seconds for which a browser need not ask again. By default it asks each time, and gets 304. */
  maxAge?: number;
  /** Saves flash by leaving out the plain copy of each gzipped file. A client that takes no gzip then gets 406. */
  gzipOnly?: boolean;
}

interface PackedContent extends Content {
  readonly _folder: PackedFolder;
  readonly _start: number;
}

const ASSETS = 'css gif ico jpeg jpg js json map mjs png svg txt wasm webmanifest webp woff woff2 xml';

/**
 * Serves a folder, which the build packs into the bundle. Name it by a literal, relative to this source file.
 * The route's `*` is the path within the folder; a route without one gets `index.html`.
 *
 * @example
 * routes: { 'GET /*': staticFiles('./public', { fallback: 'index.html' }) }
 */
export function staticFiles(folder: string, options?: StaticOptions): Handler {
  if (typeof (folder as unknown) === 'string')
    throw 'call staticFiles() by its name, so that the build finds the folder';
  return (req, res) =>
    answer(folder as unknown as PackedFolder, options ?? {}, req as RequestState, res as ResponseState);
}

/** A path is only ever compared with the packed names, so none can lead anywhere else. */
function answer(folder: PackedFolder, options: StaticOptions, req: RequestState, res: ResponseState): unknown {
  const hasRest = req._route[':*'] !== undefined;
  const path = hasRest ? (req.param('*') as string) : '';
  let file = path === '' ? undefined : folder.find(path);
  if (!file) {
    const isFolder = path === '' || path.endsWith('/');
    file = folder.find(`${path}${isFolder ? '' : '/'}index.html`);
    if (file && hasRest && !req.path.endsWith('/')) return addSlash(req, res);
  }
  if (!file && options.fallback !== undefined && !isAsset(path)) file = folder.find(options.fallback);
  if (!file) return noSuchFile(req, res);
  res.header('Cache-Control', options.maxAge === undefined ? 'no-cache' : `max-age=${options.maxAge}`);
  return sendContent(req, res, chooseCopy(folder, file, req, res));
}

function isAsset(path: string): boolean {
  return path.indexOf('.') >= 0 && ASSETS.split(' ').indexOf(afterLast(path, '.').toLowerCase()) >= 0;
}

/** The page's relative links need the slash. A relative Location cannot lead to another host. */
function addSlash(req: RequestState, res: ResponseState): string {
  const query = req._query;
  const name = encodePercent(afterLast(req.path, '/'), '[^0-9A-Za-z%._~-]');
  res.status(301).header('Location', `./${name}/${query === undefined ? '' : `?${query}`}`);
  return '';
}

function chooseCopy(folder: PackedFolder, file: PackedFile, req: RequestState, res: ResponseState): PackedContent {
  const hasPlain = file[3] >= 0;
  const hasGzip = file[5] >= 0;
  // A part of a gzipped file is of no use to most who ask for a range, unless they say that they have the rest.
  const wantsPlain = req.header('range') !== undefined && !matches(req.header('if-match') ?? '', '-gzip"');
  const isGzip = hasGzip && takesGzip(req) && !(hasPlain && wantsPlain);
  if (!isGzip && !hasPlain) reject(406, 'this file is stored gzipped; send Accept-Encoding: gzip');
  if (hasGzip) res.header('Vary', 'Accept-Encoding');
  if (isGzip) res.header('Content-Encoding', 'gzip');
  return {
    _mediaType: file[0],
    _tag: isGzip ? `${file[1]}-gzip` : file[1],
    _start: isGzip ? file[4] : file[2],
    _length: isGzip ? file[5] : file[3],
    _folder: folder,
    _read: readPacked,
  };
}

function takesGzip(req: RequestState): boolean {
  let takesAny = false;
  for (const item of listItems(req.header('accept-encoding')?.toLowerCase())) {
    const isWanted = !matches(item, 'q=0[.0]*$');
    if (matches(item, '^gzip$|^gzip[ ;]')) return isWanted;
    if (item.startsWith('*')) takesAny = isWanted;
  }
  return takesAny;
}

function readPacked(content: PackedContent, at: number, length: number): string {
  return content._folder.read(content._start + at, length);
}
