/** What has been shown right on JerryScript 2.4, as Kaluma 1.2 builds it. The stand-ins are in `boards/kaluma/library/`. */
import { Tables } from '../../built-ins/lookup';
import { dates } from './dates';
import { flow } from './flow';
import { host } from './host';
import { lists } from './lists';
import { numbers } from './numbers';
import { objects } from './objects';
import { text } from './text';

export const KALUMA = new Tables('Kaluma', [dates, flow, host, lists, numbers, objects, text]);
