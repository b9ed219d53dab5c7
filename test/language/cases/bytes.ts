const opaque = <Value>(value: Value): Value => [value][0];

export const cases = {
  'text outside ASCII arrives whole': () => `${opaque('é')}€`,
  'a length counts bytes': () => opaque('é€').length,
  'a global of the browser': () => (opaque(false) ? localStorage.getItem('a') : 1),
};

export const differs = { 'a length counts bytes': { 'espruino lua jerry': 5 } };
export const refused = { 'a global of the browser': 'espruino lua jerry' };
