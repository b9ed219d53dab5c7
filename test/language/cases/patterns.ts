const opaque = <Value>(value: Value): Value => [value][0];
const parts = (match: RegExpMatchArray | null) =>
  match && { all: match.map((part) => part), at: match.index, groups: match.groups };
const clock = /^(?<hour>[01]?\d|2[0-3]):(?<minute>[0-5]\d)$/;
const rules = { name: /^[a-z][\w-]{0,7}$/i, blank: /\s+/g };

export const cases = {
  'options and counts': () => ['-5', '+5', '5.25', '5.255'].map((text) => /^-?\d+(\.\d{1,2})?$/.test(text)),
  'a repeated group': () => ['10.0.0.1', '10.0.0', '1.2.3.4444'].map((text) => /^(\d{1,3}\.){3}\d{1,3}$/.test(text)),
  'lazy repeats': () => opaque('<a><b>').match(/<.+?>/g),
  'edges of words and lines': () => opaque('on one\nno on').replace(/\bon\b|^n/gm, '[$&]'),
  'nested groups, and one that takes no part': () => parts(/((a)|(b))+(c)?/.exec(opaque('xab'))),
  'named groups': () => [parts(clock.exec('6:30')), clock.test('24:00'), '06:30'.replace(clock, '$<minute>.$<hour>')],
  'looking ahead and behind': () => ['1234567'.replace(/\B(?=(\d{3})+(?!\d))/g, ','), '$4 5'.match(/(?<!\$)\d/)![0]],
  'a reference back': () => parts(/(?<quote>['"])(.*?)\k<quote>/.exec(`a "b'c" d`)),
  'a dot stops at the end of a line': () => [/a.b/.test('a\nb'), /a.b/s.test('a\nb')],
  'either case': () => [
    /\.TXT$/i.test('a.txt'),
    /json$/i.test('A.JSON'),
    /[^A-c]/i.test('C'),
    /^(on|off)$/i.test('oFF'),
  ],
  'options that repeat': () => [opaque('  a b ').replace(/^\s+|\s+$/g, ''), parts(/a*b|c/.exec('caab'))],
  'empty matches': () => ['abc'.replace(/x*/g, '-'), 'abc'.replace(/$/, '!'), 'abc'.split(/(?:)/), ''.split(/x*/)],
  'no match of a global pattern': () => opaque('abc').match(/\d/g),
  lastIndex: () => {
    const [digit, sticky] = [/\d/g, /a/y];
    const seen = ['ab12', 'ab12', '1', '1'].map((text) => [digit.test(text), digit.lastIndex]);
    sticky.lastIndex = 1;
    return [seen, sticky.test('ba'), sticky.lastIndex, sticky.test('ba'), sticky.lastIndex];
  },
  matchAll: () => [...'a=1, b=22'.matchAll(/(\w)=(\d+)/g)].map(parts),
  'marks in a replacement': () => 'abc'.replace(/(b)(x)?/, "[$$|$&|$`|$'|$1|$2|$3|$01|$10|$]$"),
  'a function as the replacement': () => 'a1b'.replace(/(\d)(x)?/, (...given) => JSON.stringify(given)),
  'replaceAll needs the flag g': () => {
    try {
      return ['a.b'.replaceAll(/\./g, '$&$&'), 'a'.replaceAll(/a/, '')];
    } catch (error) {
      return error instanceof TypeError;
    }
  },
  'split with groups and a limit': () => ['a1b2c'.split(/(\d)/), 'a, b,c'.split(/,\s?/, 2), ',a,'.split(/,/)],
  search: () => ['ab1'.search(/\d/), 'ab'.search(/\d/), 'a.b'.search('\\.'), opaque('a+b').search(opaque('[+]'))],
  'a pattern that is passed around': () => {
    const clean = (text: string, what: string | RegExp) => text.replace(what, '_').split(what);
    return [clean('a  b c', rules.blank), clean('a--b--c', '--'), rules.name.test('Door-1'), 'x'.match(rules.name)![0]];
  },
  'in an optional chain': () =>
    [{ text: 'a12' }, undefined].map((item) => item?.text.match(/\d\d?/)?.[0].replace(/1?/, '$&$&').length),
  "an object's own methods": () => {
    const own = { search: (what: unknown) => what, replace: (what: RegExp, by: string) => what.source + by };
    return [opaque(own).search(opaque('a(')), opaque(own).replace(/a?/, 'b')];
  },
  'a pattern that goes through a method of the app': () => {
    const editor = {
      text: 'a1',
      replace(what: RegExp, by: string) {
        return this.text.replace(what, by);
      },
    };
    const find = (text: string, what: RegExp) => text.match(what)?.[0];
    return [editor.replace(/\d?$/, '$&!'), find('ab', /a?b/), new RegExp(opaque('\\cJ')).test('\n')];
  },
  'made at run time': () => {
    const word = new RegExp(`\\b${opaque('o')}(?<rest>n|f{2})\\b`, opaque('ig'));
    return [
      'ON, off, one'.replace(word, '$<rest>'),
      word.flags,
      new RegExp(word, '').test('on'),
      `${RegExp(opaque('a/b'))}`,
    ];
  },
  'a bad pattern at run time': () =>
    ['(', 'a)', '*', '[a', 'a{2,1}', '[z-a]', '\\'].map((text) => {
      try {
        return new RegExp(text).source;
      } catch (error) {
        return error instanceof SyntaxError;
      }
    }),
  'its properties': () => {
    const pattern = opaque(/a+\/(?<b>.)/gi);
    return [pattern.source, pattern.flags, pattern.global, pattern.multiline, `${pattern}`, pattern instanceof RegExp];
  },
  'characters beyond ASCII': () => [
    'grüüße 20°C'
      .replace(/ü+/, 'ue')
      .replace(/[äöß]/g, '_')
      .replace(/\u00b0/, ' '),
    'Ärger é😀'.replace(/[^a-zä ]/giu, '?'),
    'à b'.split(/\s/),
  ],
  'a long text takes no stack': () => /^(?:a|b)*c$/.test(`${'ab'.repeat(100)}c`),

  'the indices of a match': () => /a/d.exec('a')!.index,
};

export const refused = {
  'the indices of a match': 'espruino jerry lua',
  'made at run time': 'lua',
  'a bad pattern at run time': 'lua',
};

export const differs = { 'no match of a global pattern': { lua: undefined } };
