import { arrays } from './arrays';
import { dates } from './dates';
import { errors } from './errors';
import { espruino } from './espruino';
import { math } from './math';
import { numbers } from './numbers';
import { objects } from './objects';
import { promises } from './promises';
import { strings } from './strings';
import { web } from './web';

export const FAMILIES = [arrays, dates, errors, espruino, math, numbers, objects, promises, strings, web];
