// Small packages from npm, as they are published.
import mitt from '../../../node_modules/mitt/dist/mitt.mjs';
import ms from '../../../node_modules/ms/index.js';
import * as SunCalc from '../../../node_modules/suncalc/index.js';

export const only = 'espruino jerry';

export const cases = {
  mitt: () => {
    const seen: unknown[] = [];
    const events = mitt<{ open: number; close: number }>();
    const note = (value: number) => void seen.push(value);
    events.on('open', note);
    events.on('*', (type) => void seen.push(type));
    events.emit('open', 1);
    events.off('open', note);
    events.emit('open', 2);
    events.all.clear();
    events.emit('close', 3);
    return seen;
  },
  ms: () => [ms('2 days'), ms('1.5h'), ms('-3s'), ms('100'), ms('soon'), ms(90_000), ms(2 * 3_600_000, { long: true })],
  suncalc: () => {
    const noon = new Date(Date.UTC(2024, 5, 21, 12));
    const { sunrise, sunset } = SunCalc.getTimes(noon, 51.5, -0.1);
    const angles = [SunCalc.getPosition(noon, 51.5, -0.1).altitude, SunCalc.getMoonIllumination(noon).fraction];
    const seconds = [sunrise, sunset].map((time) => Math.round(time!.getTime() / 1000));
    return [seconds, angles.map((angle) => angle.toFixed(4))];
  },
};
