type StandIn = (...all: unknown[]) => unknown;

/** Makes a method of a stand-in, which takes its receiver first. */
export function asMethod(standIn: StandIn): StandIn {
  return function (this: unknown) {
    // eslint-disable-next-line prefer-rest-params -- it is a true array there, and a rest would be copied from it
    return standIn.apply(undefined, [this].concat([].slice.call(arguments)));
  };
}
