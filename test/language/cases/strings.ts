const v = <Value>(value: Value): Value => [value][0];
const untyped = (value: unknown) => JSON.parse(JSON.stringify(value)) as never as string & unknown[];

export const cases = {
  'single bytes': () => [v('abc').at(-1), v('abc').at(-4), v('abc').at(3), v('abc').charAt(5), v('abc').charCodeAt(1)],
  'slices, to infinity too': () => {
    const far = v(Infinity);
    return [v('abcd').slice(1, far), v('abcd').substring(far, 1), v('abcd').substr(-3, far), v('abcd').slice(-far, -1)];
  },
  'looking for a part': () => [
    [v('abc').indexOf('cd'), v('abc').indexOf('', 9), v('abab').indexOf('ab', 1), v('abc').indexOf('bc', Infinity)],
    [v('').includes(''), v('user ad').includes('admin'), v('abc').includes('bc', 1), v('abc').includes('bc', 2)],
    [v('abab').lastIndexOf('ab'), v('abab').lastIndexOf('ab', 1), v('abab').lastIndexOf('ab', NaN)],
    [v('abc').startsWith('a', -1), v('abc').startsWith('bc', 1), v('abc').endsWith('c', 9), v('abc').endsWith('ab', 2)],
  ],
  'split with a limit': () => [
    v('a=b=c').split('=', 2),
    v('a, b').split(v(', ')),
    v('ab').split('', 1),
    v('a').split(',', 0),
  ],
  'replace with marks and functions': () => [
    v('a cost b').replace('cost', "[$&|$`|$'|$$|$1]"),
    v('a.b.c').replaceAll('.', (found, at: number) => `${found}${at}`),
    v('aaa').replaceAll('aa', 'a'),
    v('ab').replaceAll('', '-'),
    v('user ad').replace('admin', ''),
    v('a.b').replace('.', '/'),
  ],
  'case leaves other bytes alone': () => [
    v('é€ Ab').toLowerCase(),
    v('É€ aB').toUpperCase(),
    v('Ab').toLocaleLowerCase() + v('Ab').toLocaleUpperCase(),
  ],
  'trimming leaves UTF-8 whole': () =>
    [' à ', ' \t\n', ''].map((s) => [s.trim(), s.trimStart(), s.trimEnd(), s.trimLeft(), s.trimRight()]),
  'padding and repeating': () => [
    v('5').padStart(4, 'ab'),
    v('5').padEnd(3),
    v('5').padStart(3, v('')),
    v('5').padEnd(2, v('.')),
    v('ab').repeat(2),
  ],
  'anything as text': () => [
    String(v(0.1) + 0.2),
    String(v([1.5, null])),
    [1e21, true].map(String),
    v('a').concat(v('b'), untyped(null)),
    v('a').toString().valueOf(),
  ],
  'code points': () => [
    String.fromCodePoint(65, 0xe9, 0x20ac, 0x1f600),
    String.fromCharCode(v(0x20ac), 65),
    ['a', 'é', '€', '😀', ''].map((s) => s.codePointAt(0)),
  ],
  'the order of a dictionary': () => [
    ['b', 'A', 'a', 'Zoo', 'éa', 'eb', 'ea', '_x', '10', '9', 'a b', 'Öl'].sort((a, b) => a.localeCompare(b)),
    ['f10', 'f9'].sort((a, b) => a.localeCompare(b, undefined, { numeric: true })),
    v('a').localeCompare('Á', 'en', { sensitivity: 'base' }),
  ],
  'a raw template': () => String.raw`a\n${v(1)}b`,
  'a pattern in a text': () => [v('ab1').search(/\d/), v('ab1').match(new RegExp('b'))?.[0]],
  'a receiver of no known type': () =>
    [untyped('abc'), untyped(['a', 'b', 'c'])].map((x) => [x.at(-1), x.indexOf('b', -2), x.includes('bc')]),
  'a receiver that may be absent': () =>
    [v<string | undefined>(undefined), 'Ab'].map((s) => [s?.at(0)?.toLowerCase().length, s?.trimEnd?.()]),
  'methods of the same name that the app has': () => {
    const own = { at: (n: number) => n + 1, keys: () => 'keys', normalize: () => 'normal', search: (s: string) => s };
    return [v(own).at(1), v(own).keys(), v(own).normalize(), v(own).search('(')];
  },
  'a borrowed method': () => [String.prototype.trim.call(' a '), String.prototype.padStart.call(7, 2, '0')],
  'the tables of Unicode': () => v('a').normalize(),
};

export const refused = {
  'the tables of Unicode': 'espruino jerry lua',
  'code points': 'lua',
  'the order of a dictionary': 'lua',
};

export const differs = {
  'anything as text': {
    lua51: ['0.30000000000000004', '1.5,', ['1e+21', 'true'], 'abundefined', 'a'],
    lua53: ['0.3', '1.5,', ['1e+21', 'true'], 'abundefined', 'a'],
  },
};
