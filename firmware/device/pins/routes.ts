import { HAS_INTERLOCKS } from '../../constants';
import { reject, type RequestState, type ResponseState } from '../../http/exchange';
import { ContentType, reply } from '../../http/response';
import type { Request, Response, Routes } from '../../http/types';
import { readFields, refuseInQuery } from '../common/fields';
import { asNumber, asValue, LONGEST_PULSE_MS, readOrder, readValue } from './orders';
import { drive, restingValue, toggle } from './outputs';
import { describe, isWritable, pins, pinsByKey, type Pin } from './pins';

type PinRequest = Request<{ pin: string }>;

export function pinRoutes(): object {
  const routes = {
    'GET /gpio': list,
    'PUT /gpio': list,
    'GET /gpio/:pin': show,
    'PUT /gpio/:pin': set,
    'POST /gpio/:pin': set,
    'DELETE /gpio/:pin': rest,
    'POST /gpio/:pin/toggle': flip,
    'POST /gpio/:pin/pulse': pulse,
  };
  return routes satisfies Routes<keyof typeof routes>;
}

function list(req: Request, res: Response): void {
  refuseInQuery(req, ['value', 'ms']);
  if (req.method === 'PUT') setSeveral(req);
  reply(res as ResponseState, ContentType.Json, `[${pins.map((pin) => describe(pin)).join(',')}]`);
}

/** All or none. Those that go off come first. */
function setSeveral(req: Request): void {
  const usage = 'send each pin once, with its value: {"up":0,"down":1}';
  const fields = readFields(req, undefined, usage);
  const orders: { _pin: Pin; _value: number }[] = [];
  for (const key in fields) {
    const pin = asOutput(pinsByKey[`:${key}`]);
    const value = asValue(fields[key], pin);
    if (value < 0) reject(400, usage);
    for (const other of orders) {
      if (other._pin === pin) reject(400, usage);
      if (HAS_INTERLOCKS && pin.interlock !== undefined && other._pin.interlock === pin.interlock) {
        if (value > 0 && other._value > 0) reject(409, 'two of these pins have one interlock');
      }
    }
    orders.push({ _pin: pin, _value: value });
  }
  if (orders.length === 0 || (req as RequestState)._query !== undefined) reject(400, usage);
  for (const order of orders) if (order._value === 0) drive(order._pin, 0);
  for (const order of orders) if (order._value > 0) drive(order._pin, order._value);
}

function show(req: PinRequest, res: Response): void {
  reply(res as ResponseState, ContentType.Json, describe(findPin(req) ?? refusePin(undefined)));
}

function set(req: PinRequest, res: Response): void {
  const pin = asOutput(findPin(req));
  const body = req.body();
  // As the page writes them.
  drive(pin, body === '{"value":1}' ? 1 : body === '{"value":0}' ? 0 : readValue(req, pin));
  reply(res as ResponseState, ContentType.Json, describe(pin));
}

function rest(req: PinRequest, res: Response): void {
  const pin = asOutput(findPin(req));
  drive(pin, restingValue(pin));
  reply(res as ResponseState, ContentType.Json, describe(pin));
}

function flip(req: PinRequest, res: Response): void {
  const pin = asOutput(findPin(req));
  toggle(pin);
  reply(res as ResponseState, ContentType.Json, describe(pin));
}

/** It does not go back to the value before, so that a second pulse during the first cannot leave the pin on. */
function pulse(req: PinRequest, res: Response): void {
  const pin = asOutput(findPin(req));
  const usage = 'send {"ms":500}, from 1 ms to a day, and "value":0 for an off-pulse';
  const order = readOrder(req, ['ms', 'value'], usage);
  const ms = asNumber(order.ms);
  const value = order.value === undefined ? 1 : asValue(order.value, pin);
  if (value < 0 || ms < 1 || ms > LONGEST_PULSE_MS) reject(400, usage);
  drive(pin, value, ms);
  reply(res as ResponseState, ContentType.Json, describe(pin));
}

/** @resident */
function findPin(req: PinRequest): Pin | undefined {
  if ((req as Request as RequestState)._url !== undefined) refuseInQuery(req, ['value', 'ms']);
  return pinsByKey[`:${req.param('pin')}`];
}

/** @resident */
function asOutput(pin: Pin | undefined): Pin {
  return pin && isWritable(pin) ? pin : refusePin(pin);
}

function refusePin(pin: Pin | undefined): never {
  return pin ? reject(409, 'this pin is an input') : reject(404, 'no such pin; GET /gpio lists them');
}
