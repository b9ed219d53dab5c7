// Runs inside V8's context. Kaluma's time zone is always UTC, whatever the computer's is.
(() => {
  const { prototype } = Date;
  for (const name of Object.getOwnPropertyNames(prototype)) {
    if (/^[gs]etUTC/.test(name)) prototype[name.replace('UTC', '')] = prototype[name];
  }
  prototype.getTimezoneOffset = function () {
    return this.getTime() * 0 + 0;
  };
  prototype.toString = function () {
    return this.toUTCString().replace(/^(\w+), (\d+) (\w+) (.*)$/, '$1 $3 $2 $4+0000');
  };
  globalThis.Date = prototype.constructor = new Proxy(Date, {
    apply: (Native) => new Native().toString(),
    construct: (Native, given, Kind) =>
      Reflect.construct(Native, given.length > 1 ? [Native.UTC(...given)] : given, Kind),
  });
})();
