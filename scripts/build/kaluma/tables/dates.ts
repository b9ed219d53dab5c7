import { types as t } from '@babel/core';
import { callSupplied, memberOf } from '../../built-ins/gate';
import { words, type Family, type StandIn } from '../../built-ins/table';
import { dates as espruino } from '../../built-ins/tables/dates';
import { declaredIn } from '../../syntax/declared';
import { inferKind } from '../../syntax/kinds';
import { borrow } from './borrow';

const ACCESSORS = words('FullYear Month Date Hours Minutes Seconds Milliseconds').map(
  (field) => `get${field} getUTC${field} set${field} setUTC${field}`,
);

/** Its own reads only the strictest ISO 8601, and what it has written. */
const date: StandIn = ({ program, path, role, args, atBoot }) => {
  if (role === 'call' || (role === 'new' && !memberOf(path.parentPath!))) atBoot('nameTheZone');
  if (role !== 'new' || args?.length !== 1 || inferKind(args[0], declaredIn(program)) === 'number') return undefined;
  return { whole: t.newExpression(t.identifier('Date'), [callSupplied('timeIfText', [args[0].node as t.Expression])]) };
};

export const dates: Family = {
  globals: { mended: { Date: date } },
  statics: { Date: { native: 'UTC now', mended: { parse: 'parseDate' } } },
  methods: {
    Date: {
      test: 'self instanceof Date',
      native: `${ACCESSORS.join(' ')} getDay getUTCDay getTime getTimezoneOffset getYear setTime setYear toGMTString
        toISOString toJSON toString toUTCString valueOf`,
      mended: borrow(
        espruino.methods!.Date,
        'toDateString toTimeString toLocaleDateString toLocaleString toLocaleTimeString',
      ),
    },
  },
};
