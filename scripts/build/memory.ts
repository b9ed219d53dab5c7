/**
 * Estimates what an app holds at rest, without running it. The weights were fitted to the counts of the real
 * interpreters, and a test holds them to those. What the app's own code makes at run time is not seen.
 */
import { parseSync, types as t, type NodePath } from '@babel/core';
import { MOST_CALLERS } from '../../firmware/http/exchange';
import type { Board } from '../boards';
import { ownPath } from '../paths';
import { UserError } from '../user-error';
import type { Analysis, Output } from './types';
import { BABEL_OPTIONS, isCallOf, propertyName } from './program';
import { traverseWith } from './walks';

export interface Memory {
  unit: 'variables' | 'bytes of heap';
  atRest: number;
  total: number;
}

/** What the app sets up at boot. */
interface Inventory {
  slots: number;
  buffer: number;
  /** The client's connections, each with a buffer. */
  outgoing: number;
  routes: number;
  appRoutes: number;
  pins: number;
  /** Calls of the optional parts' factories. */
  parts: number;
  /** It brings the machinery for promises. */
  hasAsync: boolean;
  /** In the app's tables and texts. */
  data: { bytes: number; items: number };
}

/** For Lua without LFS. */
export const HEAP_PER_SOURCE_BYTE = 1.8;
/** What the plainest request takes. */
const WORKING_VARIABLES = 150;
const WORKING_HEAP = 3000;
/** An ESP32's radio takes its buffers from Lua's heap, and much of what is left is in pieces too small to use. */
const WORKING_HEAP_WITH_RADIO = 45_000;
/** The records and patterns of `made-ahead.ts`. */
const MADE_AHEAD = 60;
const ROUTE_KEY = /^([A-Z]+|\*) \//;

/** In two steps, since building changes the program. The second throws if the app cannot fit. */
export function prepareEstimate(analysis: Analysis): (output: Output) => Memory | undefined {
  const { board, config } = analysis.target;
  if (!board.variables && !board.heapBytes) return () => undefined;
  const app = takeInventory(analysis);
  return (output) => {
    if (board.variables) {
      const atRest = countVariables(app, output.code, board);
      const advice = board.tightMemory
        ? ''
        : ' If process.memory().total on yours is more, put that into pinroute.json as "variables".';
      return checked(
        { unit: 'variables', atRest, total: config?.variables ?? board.variables.total },
        WORKING_VARIABLES,
        board,
        advice,
      );
    }
    const bytes = board.lua ? luaHeap(app, output) : jerryHeap(app, output.code);
    return checked(
      { unit: 'bytes of heap', atRest: Math.round(bytes / 100) * 100, total: board.heapBytes! },
      board.lua?.chip === 'esp32' ? WORKING_HEAP_WITH_RADIO : WORKING_HEAP,
      board,
      '',
    );
  };
}

function checked(memory: Memory, working: number, { name }: Board, advice: string): Memory {
  if (memory.atRest + working <= memory.total) return memory;
  throw new UserError(
    `The app would hold about ${memory.atRest} ${memory.unit} at rest, and a request takes ${working} more. ${name} has ${memory.total}. Lower limits.connections or limits.buffer, or keep less data.${advice}`,
  );
}

function countVariables(app: Inventory, code: string, { variables, limits, tightMemory }: Board): number {
  const size = variables!.bytes;
  let kept = 0;
  t.traverseFast(parseSync(code, BABEL_OPTIONS), (node) => {
    if (t.isVariableDeclarator(node)) kept += 2;
    if (!t.isFunction(node)) return undefined;
    kept += 4.5 + node.params.length;
    return t.traverseFast.skip;
  });
  const slots = app.slots * (app.buffer / size + 17) + app.outgoing * (limits.buffer / size + 17);
  const callers = tightMemory
    ? 0
    : Math.min(app.slots, MOST_CALLERS) * (Math.min(app.buffer, limits.buffer) / size + 14) + MADE_AHEAD;
  // The firmware's own routes share their handlers.
  const routes = app.appRoutes * 8 + app.routes;
  const data = app.data.bytes / (size - 2) + app.data.items * 2;
  return Math.round(
    90 + kept + slots + callers + routes + data + app.pins * 20 + app.parts * 20 + (app.hasAsync ? 150 : 0),
  );
}

function luaHeap(app: Inventory, { modules, needsLfs }: Output): number {
  const code = Object.entries(modules!).flatMap(([name, text]) => (name.endsWith('.lua') ? text : []));
  const functions = code.join('').length * (needsLfs ? 0.17 : HEAP_PER_SOURCE_BYTE) + (app.hasAsync ? 2000 : 0);
  const tables = app.slots * 550 + app.routes * 270 + app.pins * 400 + app.parts * 300;
  return 500 + functions + tables + app.data.bytes + app.data.items * 20;
}

function jerryHeap({ slots, routes, data }: Inventory, code: string): number {
  return code.length * 1.62 + slots * 150 + routes * 280 + data.bytes + data.items * 8;
}

function takeInventory({ program, target: { board, config, callsOut } }: Analysis): Inventory {
  const app: Inventory = {
    slots: 0,
    buffer: board.limits.buffer,
    outgoing: callsOut ? board.outgoing : 0,
    routes: 0,
    appRoutes: 0,
    pins: 0,
    parts: 0,
    hasAsync: false,
    data: { bytes: 0, items: 0 },
  };
  const isApp = (node: t.Node) =>
    !program.isFrom(node, 'firmware', 'boards') || program.fileOf(node) === ownPath('firmware/main.ts');
  t.traverseFast(program.ast, (node) => {
    app.hasAsync ||= t.isFunction(node) && node.async === true;
    if (!t.isObjectProperty(node) || !t.isStringLiteral(node.key) || !ROUTE_KEY.test(node.key.value)) return;
    app.routes++;
    if (isApp(node)) app.appRoutes++;
  });
  traverseWith(program.ast, (node) => (t.isCallExpression(node) || t.isVariableDeclarator(node)) && isApp(node), {
    CallExpression(call) {
      if (!isApp(call.node)) return;
      const [given] = call.get('arguments');
      if (isCallOf(program, call, 'serve', 'firmware/http/server.ts')) {
        app.slots += limitIn(given, 'connections') ?? defaultSlots(board, callsOut);
        app.buffer = limitIn(given, 'buffer') ?? app.buffer;
      } else if (isCallOf(program, call, 'gpio', 'firmware/device/pins/gpio.ts')) {
        app.pins += given?.isObjectExpression()
          ? given.node.properties.length
          : Object.keys(config?.pins ?? [0]).length;
      } else if (!call.getFunctionParent() && t.isIdentifier(call.node.callee)) {
        const callee = call.scope.getBinding(call.node.callee.name)?.path.node;
        if (callee && program.isFrom(callee, 'firmware')) app.parts++;
      }
    },
    VariableDeclarator(path) {
      if (!path.getFunctionParent() && path.node.init && isApp(path.node))
        weigh(path.get('init') as NodePath, app.data);
    },
  });
  return app;
}

function defaultSlots({ limits, outgoing }: Board, callsOut: boolean | undefined): number {
  return limits.connections - (callsOut ? outgoing : 0);
}

function limitIn(options: NodePath | undefined, name: string): number | undefined {
  const member = (object: NodePath | undefined, key: string) =>
    object?.isObjectExpression()
      ? (object
          .get('properties')
          .find(({ node }) => propertyName(node)?.name === key)
          ?.get('value') as NodePath | undefined)
      : undefined;
  return constantNumber(member(member(options, 'limits'), name));
}

function constantNumber(path: NodePath | undefined): number | undefined {
  const value: unknown = path?.evaluate().value;
  return typeof value === 'number' ? value : undefined;
}

/** Literals, typed arrays, and `Array(n).fill` or `repeat` with a constant. */
function weigh(value: NodePath, data: Inventory['data']): void {
  if (value.isStringLiteral()) data.bytes += Buffer.byteLength(value.node.value);
  else if (value.isArrayExpression() || value.isObjectExpression()) {
    const items = (
      value.isArrayExpression() ? value.get('elements') : (value.get('properties') as NodePath[])
    ) as NodePath[];
    data.items += items.length;
    for (const item of items) weigh(item.isObjectProperty() ? item.get('value') : item, data);
  } else if (value.isCallExpression() || value.isNewExpression()) {
    const { callee } = value.node;
    const count = constantNumber((value.get('arguments') as NodePath[])[0]) ?? 0;
    const bits = t.isIdentifier(callee) ? /^(?:\w+?(\d+)\w*Array|ArrayBuffer)$/.exec(callee.name) : null;
    const method = propertyName(callee)?.name;
    if (bits) data.bytes += (count * Number(bits[1] ?? 8)) / 8;
    else if (t.isIdentifier(callee, { name: 'Array' })) data.items += count / 2;
    else if (method === 'fill') weigh(value.get('callee.object') as NodePath, data);
    else if (method === 'repeat')
      data.bytes += count * `${(value.get('callee.object') as NodePath).evaluate().value ?? ''}`.length;
  }
}
