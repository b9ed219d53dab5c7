/** The source of the modules that the firmware declares and the build supplies. */
import { transformSync } from 'esbuild';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import type * as declared from '../../firmware/constants';
import { hasEsp32Drivers } from '../../sim/board-model';
import type { Board } from '../boards';
import type { Config } from '../config';
import { manifest, ownPath } from '../paths';
import { pinFeatures, type PinFeatures } from './pin-features';

/** Stands for `READ_HEADERS` until the shaken bundle shows which they are. */
export const READ_HEADERS_MARKER = '__pinrouteReadHeaders';

export interface Target {
  board: Board;
  port: number;
  dnsPort: number;
  config?: Config;
  /** The bundle has the client, whose sockets the server cannot have. */
  callsOut?: boolean;
  /** The app has a use for Espruino's Bluetooth, which is otherwise switched off. */
  usesBluetooth?: boolean;
  nextNests?: boolean;
  /** By default those of the config's pins. */
  pinFeatures?: PinFeatures;
}

type Constants = Omit<typeof declared, 'configuredPins' | 'configText'>;

export function constantsFor(target: Target): Constants {
  const { board, port, dnsPort, config, callsOut, usesBluetooth, nextNests } = target;
  const isEsp32 = hasEsp32Drivers(board);
  const favoursSpeed = board.runtime === 'espruino' && !board.tightMemory;
  return {
    PORT: port,
    CONNECTION_LIMIT: board.limits.connections - (callsOut ? board.outgoing : 0),
    OUTGOING_LIMIT: board.outgoing,
    TLS: board.tls ?? 'none',
    HAS_CIPHERS: board.lacks?.sealed === undefined,
    RESET_REGISTER: Number(board.resetRegister ?? 0),
    BUFFER_LIMIT: board.limits.buffer,
    TARGET_LIMIT: board.limits.target,
    HEAD_LIMIT: board.limits.head,
    BODY_LIMIT: board.limits.body,
    BACKLOG_LIMIT: board.runtime === 'node' ? 2 ** 30 : 1024,
    PIECE_SIZE: board.runtime === 'node' || board.runtime === 'kaluma' ? board.pieceSize : 536,
    READ_HEADERS: READ_HEADERS_MARKER,
    VERSION: manifest.version,
    BOARD: board.name,
    HOSTNAME: config?.hostname ?? '',
    HOSTS: config?.hosts?.length ? ` ${config.hosts.join(' ')} ` : '',
    BUTTON_PIN: board.pins.button,
    HAS_RADIO: board.radio !== undefined,
    EXCLUSIVE_RADIO: board.radio === 'esp32c3',
    RADIO_BLOCKS: board.runtime === 'kaluma',
    RADIO_CUTS_SHORT: board.runtime === 'espruino',
    HAS_MDNS: board.runtime === 'espruino',
    MOST_NETWORKS: board.tightMemory ? 6 : 12,
    DNS_PORT: board.leavesOut?.includes('portal DNS') ? 0 : dnsPort,
    // The two take turns, so a simulator's free port serves both.
    MDNS_PORT: isEsp32 ? (dnsPort === 53 ? 5353 : dnsPort) : 0,
    NEXT_NESTS: nextNests === true,
    MAY_USE_TLS: callsOut === true && board.tls !== undefined,
    KNOWS_CALLERS: favoursSpeed,
    FAVOURS_SPEED: favoursSpeed,
    ...(target.pinFeatures ?? pinFeatures(Object.values(pinsFor(target)))),
    IS_ESP32: isEsp32,
    USES_BLUETOOTH: usesBluetooth === true,
    NEGATED_PIN: board.pins.negated ?? -1,
    PWM_HERTZ: board.pins.pwmHertz ?? 0,
  };
}

export function pinsFor({ board, config }: Pick<Target, 'board' | 'config'>): NonNullable<Config['pins']> {
  return config?.pins ?? { led: { pin: board.pins.led, mode: 'output', inverted: board.pins.ledInverted } };
}

/** It has every setting, also one that is not named here. The order is fixed, so that equal set-ups give equal programs. */
export function configTextFor({ board, config }: Pick<Target, 'board' | 'config'>): string {
  const { hostname, hosts, ...others } = config ?? {};
  return JSON.stringify({ format: 1, board: board.name, hostname, hosts, ...others, warnings: undefined });
}

export function constantsModule(target: Target): string {
  return [
    ...Object.entries(constantsFor(target)).map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`),
    `export function configuredPins() { return ${JSON.stringify(pinsFor(target))}; }`,
    `export function configText() { return ${JSON.stringify(configTextFor(target))}; }`,
  ].join('\n');
}

/** Each browser that is loading the page holds one piece in RAM. */
const PIECE_SIZE = 268;
const TIGHT_PIECE_SIZE = 190;

export const PAGE_FILES = ['page.html', 'page.css', 'page.browser.js'].map((file) => ownPath(`firmware/ui/${file}`));

/** The page as one gzipped file. */
export function packPage(): Buffer {
  const [html, css, script] = PAGE_FILES.map((file) => readFileSync(file, 'utf8'));
  const minify = (code: string, loader: 'css' | 'js') =>
    transformSync(code, {
      loader,
      format: loader === 'js' ? 'iife' : undefined,
      minify: true,
      charset: 'utf8',
      target: 'es2020',
    }).code.trim();
  const page = html
    .replace(/\s*\n\s*/g, ' ')
    .replace('<link rel="stylesheet" href="page.css" />', () => `<style>${minify(css, 'css')}</style>`)
    .replace('<script src="page.browser.js">', () => `<script>${minify(script, 'js')}`);
  return gzipSync(page, { level: 9 });
}

/** A literal inside a function stays in flash until it is evaluated, so only one piece is ever in RAM. */
export function pageModule({ board }: Target): string {
  const page = packPage();
  const size = board.tightMemory ? TIGHT_PIECE_SIZE : PIECE_SIZE;
  const cases = Array.from(
    { length: Math.ceil(page.length / size) },
    (_, index) => `case ${index}: return atob('${page.toString('base64', index * size, (index + 1) * size)}');`,
  );
  return `export const PAGE_SIZE = ${page.length};
    export function pagePiece(index) { switch (index) { ${cases.join(' ')} } return ''; }`;
}
