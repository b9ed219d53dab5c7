/** Compiles a pattern for the matcher. The build does that for a literal, and the board for `new RegExp(text)`. */
import { Digits, Edge, foldCase, Look, Op, SLOTS_EACH } from './code';
import { allBut, fail, namedSet, readClass, readCount, readEscaped, take, takeMatch, type Reader } from './reader';

/** A group that is open. Open ones form a list, since a chip has little stack. */
interface Group {
  _outer?: Group;
  /** How many capturing groups opened before it. */
  _before: number;
  _captures?: boolean;
  _look?: number;
  _isBackward: boolean;
  _options: string[];
  _code: string;
  /** Bytes that are yet to become one instruction. */
  _text: string;
}

interface Compiler extends Reader {
  _flags: string;
  _group: Group;
  _groups: number;
  _loops: number;
  _highestReference: number;
  _names?: Record<string, number>;
}

/** The code starts with two numbers: how many groups, and how many slots. */
export function compile(source: string, flags: string): [code: string, names?: Record<string, number>] {
  const whole = { _before: 0, _isBackward: false, _options: [], _code: '', _text: '' };
  const c: Compiler = {
    _source: source,
    _at: 0,
    _flags: flags,
    _group: whole,
    _groups: 0,
    _loops: 0,
    _highestReference: 0,
  };
  while (c._at < source.length) readTerm(c);
  if (c._group._outer) fail(c, 'Unterminated group');
  if (c._highestReference > c._groups) fail(c, 'There is no such group');
  const slots = (Math.max(c._groups, c._loops) + 1) * SLOTS_EACH;
  return [digits(c, c._groups) + digits(c, slots) + joinOptions(c) + Op.Done, c._names];
}

function digits(c: Compiler, value: number): string {
  if (value > Digits.Endless) fail(c, 'Too large');
  return String.fromCharCode(Digits.Zero + Math.floor(value / Digits.Base), Digits.Zero + (value % Digits.Base));
}

function folded(c: Compiler, text: string): string {
  return c._flags.indexOf('i') < 0 ? text : foldCase(text);
}

function textCode(c: Compiler, text: string): string {
  return text && Op.Text + digits(c, text.length) + folded(c, text);
}

function add(c: Compiler, code: string): void {
  const group = c._group;
  const text = textCode(c, group._text);
  group._code = group._isBackward ? code + text + group._code : group._code + text + code;
  group._text = '';
}

function readTerm(c: Compiler): void {
  if (readCount(c)) fail(c, 'Nothing to repeat');
  const sign = c._source[c._at++];
  if (sign === '\\') readEscape(c);
  else if (sign === '(') open(c);
  else if (sign === ')') close(c);
  else if (sign === '|') endOption(c);
  else if (sign === '.') addSet(c, true, c._flags.indexOf('s') < 0 ? '\n\r' : '');
  else if (sign === '[') addSet(c, take(c, '^'), readClass(c));
  else if (sign === '^' || sign === '$') {
    const edge = c._flags.indexOf('m') < 0 ? Edge.Start : Edge.LineStart;
    add(c, Op.Edge + digits(c, sign === '^' ? edge : edge + 1));
  } else {
    // A count applies to all the bytes of a character.
    const rest = sign.charCodeAt(0) > 0xc1 && takeMatch(c, /^[\x80-\xbf]+/);
    addText(c, rest ? sign + rest[0] : sign);
  }
}

function readEscape(c: Compiler): void {
  let match;
  if ((match = takeMatch(c, /^[bB]/))) add(c, Op.Edge + digits(c, match[0] === 'b' ? Edge.Word : Edge.NoWord));
  else if ((match = takeMatch(c, /^[dswDSW]/))) addSet(c, !namedSet(match[0]), namedSet(match[0].toLowerCase())!);
  else if ((match = takeMatch(c, /^[1-9]\d*/))) addReference(c, parseInt(match[0], 10));
  else if (c._names && (match = takeMatch(c, /^k<([\w$]+)>/))) addReference(c, c._names[match[1]]);
  else addText(c, readEscaped(c));
}

function addReference(c: Compiler, group: number): void {
  if (typeof group !== 'number') fail(c, 'There is no such group');
  c._highestReference = Math.max(c._highestReference, group);
  addRepeated(c, Op.Same + digits(c, group * SLOTS_EACH), c._groups, readCount(c));
}

function addText(c: Compiler, text: string): void {
  const at = c._at;
  if (!readCount(c)) c._group._text += text;
  else {
    c._at = at;
    if (text.length === 1) addSet(c, false, text);
    else addRepeated(c, textCode(c, text), c._groups, readCount(c));
  }
}

function addSet(c: Compiler, isNegated: boolean, given: string): void {
  const isLarge = given.length > 128;
  const members = isLarge ? allBut(folded(c, given)) : folded(c, given);
  const set = Op.Run + digits(c, members.length) + members + digits(c, isNegated === isLarge ? 0 : 1);
  const count = readCount(c);
  if (count && c._source[c._at] !== '?') add(c, set + digits(c, count[0]) + digits(c, count[1]));
  else addRepeated(c, set + digits(c, 1) + digits(c, 1), c._groups, count);
}

/** Writes the code out as often as the count says. Each round forgets the groups after `before`. */
function addRepeated(c: Compiler, code: string, before: number, count: [number, number] | undefined): void {
  if (!count) return add(c, code);
  const fork = take(c, '?') ? Op.Skip : Op.Try;
  for (let group = c._groups; group > before; group--) code = Op.Clear + digits(c, group * SLOTS_EACH) + code;
  const slot = digits(c, c._loops++ * SLOTS_EACH + 2);
  const round = Op.Save + slot + code + Op.Moved + slot;
  let all = '';
  if (count[1] === Digits.Endless)
    all = fork + digits(c, round.length + 3) + round + Op.Back + digits(c, round.length + 6);
  else
    for (let left = count[1] - count[0]; left > 0; left--)
      all = fork + digits(c, round.length + all.length) + round + all;
  for (let left = count[0]; left > 0; left--) all = all.length > Digits.Endless ? fail(c, 'Too large') : code + all;
  add(c, all);
}

function open(c: Compiler): void {
  const outer = c._group;
  const group: Group = {
    _outer: outer,
    _before: c._groups,
    _isBackward: outer._isBackward,
    _options: [],
    _code: '',
    _text: '',
  };
  let match;
  if ((match = takeMatch(c, /^\?[=!]|^\?<[=!]/))) {
    group._isBackward = match[0][1] === '<';
    group._look = (group._isBackward ? Look.Behind : 0) + (match[0].indexOf('!') < 0 ? 0 : Look.Negative);
  } else if (!take(c, '?:')) {
    group._captures = true;
    c._groups++;
    if ((match = takeMatch(c, /^\?<([\w$]+)>/))) (c._names ||= {})[match[1]] = c._groups;
  }
  c._group = group;
}

function close(c: Compiler): void {
  const group = c._group;
  let code = joinOptions(c);
  c._group = group._outer || fail(c, "Unmatched ')'");
  if (group._look !== undefined) code = Op.Look + digits(c, code.length + 3) + digits(c, group._look) + code + Op.Done;
  if (group._captures) {
    const start = Op.Save + digits(c, (group._before + 1) * SLOTS_EACH);
    const end = Op.Save + digits(c, (group._before + 1) * SLOTS_EACH + 1);
    code = group._isBackward ? end + code + start : start + code + end;
  }
  addRepeated(c, code, group._before, readCount(c));
}

function endOption(c: Compiler): void {
  add(c, '');
  c._group._options.push(c._group._code);
  c._group._code = '';
}

function joinOptions(c: Compiler): string {
  endOption(c);
  const options = c._group._options;
  let code = options.pop()!;
  while (options.length > 0) {
    const option = options.pop()!;
    code = Op.Try + digits(c, option.length + 3) + option + Op.Jump + digits(c, code.length) + code;
  }
  return code;
}
