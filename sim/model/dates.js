// Runs inside the model's context. Dates go by the board's clock and its time zone, not by the computer's.
(() => {
  let minutesEast = 0;
  globalThis.E.setTimeZone = (hours) => void (minutesEast = Math.trunc(hours * 60));
  Date.now = () => globalThis.getTime() * 1000;
  Date.prototype.getTimezoneOffset = () => 0 - minutesEast;
  for (const field of ['FullYear', 'Month', 'Date', 'Day', 'Hours', 'Minutes', 'Seconds', 'Milliseconds']) {
    Date.prototype[`get${field}`] = function () {
      return new Date(this.getTime() + minutesEast * 60_000)[`getUTC${field}`]();
    };
  }
})();
