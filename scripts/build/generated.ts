/** The source of the modules that the firmware declares and the build supplies. */
import { readFileSync } from 'node:fs';
import type * as declared from '../../firmware/constants';
import type { Board } from '../boards';
import { ownPath } from '../paths';

/** Stands for `READ_HEADERS` until the shaken bundle shows which they are. */
export const READ_HEADERS_MARKER = '__pinrouteReadHeaders';

export function constantsFor(board: Board, port: number): typeof declared {
  return {
    PORT: port,
    CONNECTION_LIMIT: board.limits.connections,
    BUFFER_LIMIT: board.limits.buffer,
    TARGET_LIMIT: board.limits.target,
    HEAD_LIMIT: board.limits.head,
    BODY_LIMIT: board.limits.body,
    READ_HEADERS: READ_HEADERS_MARKER,
    LED_PIN: board.pins.led,
    LED_INVERTED: board.pins.ledInverted ?? false,
    HAS_RADIO: board.hasRadio,
    HAS_TELNET: board.hasTelnet,
    NEGATED_PIN: board.pins.negated ?? -1,
  };
}

export function constantsModule(board: Board, port: number): string {
  return Object.entries(constantsFor(board, port))
    .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`)
    .join('\n');
}

/** A literal inside a function stays in flash until it is evaluated, so only one piece is ever in RAM. */
export function pageModule(): string {
  const html = readFileSync(ownPath('firmware/ui/page.html'), 'utf8').replace(/^\s+/gm, '');
  const cases = html.match(/.{1,268}/gsu)!.map((piece, index) => `case ${index}: return ${JSON.stringify(piece)};`);
  return `export const page = {
    _size: ${Buffer.byteLength(html)},
    _piece(index) { switch (index) { ${cases.join(' ')} } return ''; },
  };`;
}
