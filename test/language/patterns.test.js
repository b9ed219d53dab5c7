// Random regular expressions, held against V8's.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { compile } from '../../boards/espruino/library/regex/compile.ts';
import { newPattern } from '../../boards/espruino/library/regex/construct.ts';
import { findByCode } from '../../boards/espruino/library/regex/matcher.ts';
import { makePattern } from '../../boards/espruino/library/regex/pattern.ts';
import * as own from '../../boards/espruino/library/regex/strings.ts';
import { toBytePattern } from '../../scripts/build/patterns/bytes.ts';
import { nativeForm } from '../../scripts/build/patterns/native.ts';
import { ask, get, utf8 } from '../support/client.js';
import { boot, QUICK, REAL } from '../support/lanes.js';
import { FUZZ, seeded } from '../support/random.js';

const { below, pick } = seeded(FUZZ.seed);
const some = (most, make) => Array.from({ length: 1 + below(most) }, make);

const SETS =
  String.raw`a a b b c A 1 - . \. \d \w \W \s \S \n [ab] [^a] [a-c] [A-b] [\d-] [^\s1] [\s\S] [.|/] \x61`.split(' ');
const COUNTS = ['', '', '', '', '*', '+', '?', '{2}', '{1,2}', '{0,}', '*?', '+?', '??', '{0,2}?'];
const SIMPLE_COUNTS = ['', '', '', '*', '+', '{2}'];

function randomPattern({ sets = SETS, counts = COUNTS, depth = 2 } = {}) {
  let groups = 0;
  const options = (left) => some(pick([1, 1, 3]), () => some(3, () => term(left)).join('')).join('|');
  function term(left) {
    const kind = below(left > 0 ? 12 : 8);
    if (kind === 0) return pick(counts === COUNTS ? ['^', '$', '\\b', '\\B'] : ['^', '$']);
    if (kind === 1 && groups > 0 && counts === COUNTS) return `(?:\\${1 + below(groups)})`;
    if (kind < 8) return pick(sets) + pick(counts);
    if (kind === 8) return `(?${pick(['=', '!', '<=', '<!'])}${options(left - 1)})`;
    return `(${kind === 9 ? '?:' : pick(['', '', `?<g${++groups}>`])}${options(left - 1)})${pick(counts)}`;
  }
  return options(depth);
}
const randomFlags = (all = 'gimsy') => [...all].filter(() => below(4) === 0).join('');
const randomText = (letters = 'aaabbcAB1 .-\n') => some(8, () => pick(['', ...letters])).join('');

const whole = (match) => match && [[...match], match.index, { ...match.groups }];
const TEMPLATE = "<$&$1$2$`$'>";

test("the matcher and a string's methods give what V8's give", { skip: QUICK }, () => {
  for (let round = 0; round < 1000 * FUZZ.scale; round++) {
    const [source, flags] = [randomPattern(), randomFlags()];
    const theirs = new RegExp(source, flags);
    const atRunTime = newPattern(source, flags);
    const [code] = compile(toBytePattern(source, flags), flags);
    const ours = round % 2 ? atRunTime : makePattern(source, flags, findByCode, code, atRunTime._names);
    for (const text of some(4, () => randomText())) {
      const same = (got, wanted) =>
        assert.deepEqual([got, ours.lastIndex], [wanted, theirs.lastIndex], `${theirs} on ${JSON.stringify(text)}`);
      same(whole(ours.exec(text)), whole(theirs.exec(text)));
      same(own.searchPattern(text, ours), text.search(theirs));
      same(own.splitPattern(text, ours), text.split(theirs));
      if (theirs.global) same(own.matchAllPattern(text, ours).map(whole), [...text.matchAll(theirs)].map(whole));
      same(whole(own.matchPattern(text, ours)), whole(text.match(theirs)));
      same(own.replacePattern(text, ours, TEMPLATE), text.replace(theirs, TEMPLATE));
    }
  }
});

test('a pattern that names characters beyond ASCII finds their bytes', { skip: QUICK }, () => {
  const sets = ['é', 'É', '€', '😀', '\\u00e9', '[aé]', '[^é]', '[à-ÿ€]', '[^\\0-\\u00ff]', '[😀-😎]'];
  for (const set of sets) {
    const [source, flags] = [set + pick(['', '+', '{2}']), `gu${randomFlags('i')}`];
    const bytes = new RegExp(toBytePattern(source, flags), 'g');
    for (const text of Array.from({ length: 40 }, () => randomText('aééÉÿ€€😀😎😏'))) {
      const wanted = utf8(text.replace(new RegExp(source, flags), '<$&>'));
      assert.equal(utf8(text).replace(bytes, '<$&>'), wanted, `/${source}/${flags} on ${text}`);
    }
  }
});

test("real Espruino gives what V8 gives, on its own engine and on pinroute's", { skip: REAL.skip }, async (t) => {
  const patterns = [];
  while (patterns.length < 90) {
    const wantsNative = patterns.length % 3 > 0;
    const [source, flags] = [randomPattern(wantsNative ? { counts: SIMPLE_COUNTS, depth: 1 } : {}), randomFlags()];
    if (!wantsNative || nativeForm(toBytePattern(source, flags), flags)) patterns.push(new RegExp(source, flags));
  }
  const texts = ['', ...Array.from({ length: 9 }, () => randomText())];
  const uses = patterns.map((p) => `(s) => [s.match(${p}), s.replace(${p}, '<>'), s.split(${p}), ${p}.test(s)]`);
  const folder = mkdtempSync(join(tmpdir(), 'pinroute-patterns-'));
  t.after(() => rmSync(folder, { recursive: true }));
  const app = join(folder, 'app.js');
  writeFileSync(
    app,
    `import { serve } from 'pinroute';
    const uses = [${uses.join(',\n')}];
    serve({ routes: { 'GET /:index<int>': (req) => ${JSON.stringify(texts)}.map((s) => uses[req.param('index')](s)) } });`,
  );
  const { board, log } = await boot(REAL, undefined, { app });
  t.after(() => board.stop());
  for (const [index, use] of uses.entries()) {
    const { body } = await ask(board, get(`/${index}`));
    assert.equal(
      body,
      JSON.stringify(texts.map((0, eval)(use))),
      `${patterns[index]} on ${JSON.stringify(texts)}\n${body}\n${log.at(-1)}`,
    );
  }
});
