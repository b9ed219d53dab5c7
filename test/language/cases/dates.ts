import { attempt, v } from '../values';

// They need more than the 32 bits of NodeMCU's ESP32, for which there is lua-values.ts.
export const only = 'espruino jerry lua51';

const TIMES = [1700000000123, -1, 951782400000, -62198755200000, NaN];

export const cases = {
  'now is whole': () => [Date.now() % 1, new Date().getTime() % 1, typeof Date()],
  'from fields': () => [
    [new Date(2024, v(1)), new Date(2024, v(13), 0, 25, -1), new Date(v(99), 0, 1, 0, 0, 1e7), new Date(2024, v(NaN))],
    [Date.UTC(v(2024)), Date.UTC(2024, v(1), 29, 6, 30, 1, 2), new Date(...v<[number, number]>([2024, 5]))],
  ],
  'from one value': () =>
    v<unknown[]>([new Date(5), 1.9, 9e15, '2024-03', undefined]).map((x) => new Date(x as number)),
  'from ISO text': () =>
    v([
      ...['2024', '2024-03-10', '2024-03-10T06:30', '2024-03-10T06:30:01.29Z', '2024-03-10T06:30:00.123456-05:30'],
      ...['+012024-03-10T24:00:00Z', '2024-13-01', '2024-03-10T06:60Z', '2024-03-10 06:30:00', '0050-01-01'],
    ]).map(Date.parse),
  'from looser text': () =>
    v([
      ...['Sun, 10 Mar 2024 06:30:00 GMT', 'Sun Mar 10 2024 06:30:00 GMT+0100 (CET)', 'March 10, 2024 6:30 PM'],
      ...['3/10/24', '2024/3/10 12:05 am EST', 'Sun Nov  6 08:49:37 1994', '2024-3-5', 'soon', '', '10 o clock'],
    ]).map(Date.parse),
  'local fields': () =>
    v(TIMES)
      .map((time) => new Date(time))
      .map((at) => [
        [at.getFullYear(), at.getMonth(), at.getDate(), at.getDay(), at.getTimezoneOffset(), at.valueOf()],
        [at.getHours(), at.getMinutes(), at.getSeconds(), at.getMilliseconds()],
      ]),
  'UTC fields': () =>
    v(TIMES)
      .map((time) => new Date(time))
      .map((at) => [
        [at.getUTCFullYear(), at.getUTCMonth(), at.getUTCDate(), at.getUTCDay()],
        [at.getUTCHours(), at.getUTCMinutes(), at.getUTCSeconds(), at.getUTCMilliseconds()],
      ]),
  'local setters': () => {
    const at = new Date(v(NaN));
    const days = [at.setHours(1), at.setFullYear(2024, 0, 31), at.setMonth(1), at.setDate(0)];
    return [days, at.setHours(6, 30), at.setMinutes(-1), at.setSeconds(1e7, 5), at.setMilliseconds(1.5), at.setTime(7)];
  },
  'UTC setters': () => {
    const at = new Date(v(0));
    const days = [at.setUTCFullYear(2023), at.setUTCMonth(-1, 31), at.setUTCDate(40)];
    return [days, at.setUTCHours(24, 0, 0, 0), at.setUTCMinutes(61), at.setUTCSeconds(1), at.setUTCMilliseconds(NaN)];
  },
  'as text': () =>
    v([1699000000123, -62198755200000, 4e14, NaN])
      .map((time) => new Date(time))
      .map((at) => [
        [attempt(() => at.toISOString()), at.toJSON(), at.toUTCString()],
        [String(at), at.toString(), at.toDateString(), at.toTimeString()],
      ]),
  'as in America': () => {
    const at = new Date(v(1699000000123));
    return [at.toLocaleString('en-US'), at.toLocaleDateString('en-US'), at.toLocaleTimeString('en-US')];
  },
  'in another language': () => new Date(v(0)).toLocaleDateString('de-DE'),
};

export const refused = { 'in another language': 'espruino jerry lua', 'now is whole': 'lua' };

export const differs = {
  'from looser text': {
    lua: [1710052200000, 1710048600000, 1710095400000, null, null, null, 1709596800000, null, null, null],
  },
};
