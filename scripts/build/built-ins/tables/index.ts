import { arrays } from './arrays';
import { collections } from './collections';
import { dates } from './dates';
import { errors } from './errors';
import { espruino } from './espruino';
import { math } from './math';
import { numbers } from './numbers';
import { objects } from './objects';
import { promises } from './promises';
import { strings } from './strings';
import { typedArrays } from './typed-arrays';
import { web } from './web';

export const FAMILIES = [
  arrays,
  collections,
  dates,
  errors,
  espruino,
  math,
  numbers,
  objects,
  promises,
  strings,
  typedArrays,
  web,
];
