/** Runs compiled patterns. It backtracks through a stack of its own, since a chip nests only about 40 calls. */
import { Digits, Edge, foldCase, Look, Op, SLOTS_EACH, WORD } from './code';
import type { Match, Pattern } from './pattern';

interface Machine {
  _code: string;
  _pc: number;
  _text: string;
  _at: number;
  /** -1 in a lookbehind. */
  _step: number;
  /** Positions plus one, so that 0 is unset. */
  _slots: Int32Array;
  /** Threes: where to go on, from which position and down to which. Or a slot's complement, and its old value. */
  _stack: Int32Array;
  _top: number;
}

const FIRST_STACK = 24;
const FIRST_OP = 65;

function readNumber(m: Machine): number {
  return (m._code.charCodeAt(m._pc++) - Digits.Zero) * Digits.Base + m._code.charCodeAt(m._pc++) - Digits.Zero;
}

function readBytes(m: Machine, length: number): string {
  m._pc += length;
  return m._code.substr(m._pc - length, length);
}

function push(m: Machine, pc: number, at: number, last: number): true {
  let stack = m._stack;
  if (m._top === stack.length) stack = m._stack = grown(stack);
  stack[m._top++] = pc;
  stack[m._top++] = at;
  stack[m._top++] = last;
  return true;
}

function grown(stack: Int32Array): Int32Array {
  const larger = new Int32Array(stack.length * 2);
  larger.set(stack);
  return larger;
}

function setSlot(m: Machine, slot: number, value: number): true {
  if (m._slots[slot] !== value) push(m, ~slot, m._slots[slot], 0);
  m._slots[slot] = value;
  return true;
}

function backtrack(m: Machine): boolean {
  const stack = m._stack;
  while (m._top > 0) {
    const top = (m._top -= 3);
    if (stack[top] >= 0) {
      m._pc = stack[top];
      m._at = stack[top + 1];
      return m._at === stack[top + 2] || push(m, m._pc, m._at - m._step, stack[top + 2]);
    }
    m._slots[~stack[top]] = stack[top + 1];
  }
  return false;
}

function passText(m: Machine, wanted: string): boolean {
  const from = m._step > 0 ? m._at : m._at - wanted.length;
  m._at += m._step * wanted.length;
  return from >= 0 && m._text.substr(from, wanted.length) === wanted;
}

function passRun(m: Machine, size: number): boolean {
  const members = readBytes(m, size);
  const isNegated = readNumber(m) > 0;
  const least = readNumber(m);
  const most = readNumber(m);
  const { _text: text, _step: step, _at: start } = m;
  const room = Math.min(step > 0 ? text.length - start : start, most < Digits.Endless ? most : text.length);
  const first = step > 0 ? start : start - 1;
  let count = 0;
  while (count < room && members.indexOf(text[first + count * step]) < 0 === isNegated) count++;
  m._at += count * step;
  return count > least ? push(m, m._pc, m._at - step, start + least * step) : count === least;
}

function isAmong(m: Machine, at: number, members: string): boolean {
  return at >= 0 && at < m._text.length && members.indexOf(m._text[at]) >= 0;
}

function isAtEdge(m: Machine, edge: Edge): boolean {
  const at = m._at;
  if (edge >= Edge.Word) return (isAmong(m, at - 1, WORD) !== isAmong(m, at, WORD)) === (edge === Edge.Word);
  const isEnd = edge % 2;
  return at === (isEnd ? m._text.length : 0) || (edge >= Edge.LineStart && isAmong(m, at - 1 + isEnd, '\n\r'));
}

function look(m: Machine, size: number): boolean {
  const end = m._pc + size;
  const kind = readNumber(m);
  const inner = machine(m._code, m._text);
  inner._pc = m._pc;
  inner._at = m._at;
  inner._step = kind & Look.Behind ? -1 : 1;
  inner._slots.set(m._slots);
  m._pc = end;
  const isFound = run(inner);
  if (kind & Look.Negative) return !isFound;
  for (let slot = 0; isFound && slot < m._slots.length; slot++) setSlot(m, slot, inner._slots[slot]);
  return isFound;
}

function captured(m: Machine, text: string, slot: number): string | undefined {
  const slots = m._slots;
  return slots[slot] && slots[slot + 1] ? text.substring(slots[slot] - 1, slots[slot + 1] - 1) : undefined;
}

/** One for each `Op`. Espruino reads all of a `switch` each time, so small functions are quicker. */
const STEPS: ((m: Machine, operand: number) => unknown)[] = [
  (m, size) => passText(m, readBytes(m, size)),
  passRun,
  (m, distance) => push(m, m._pc + distance, m._at, m._at),
  (m, distance) => push(m, m._pc, m._at, m._at) && (m._pc += distance),
  (m, distance) => (m._pc += distance),
  (m, distance) => (m._pc -= distance),
  (m, slot) => setSlot(m, slot, m._at + 1),
  (m, slot) => setSlot(m, slot, 0) && setSlot(m, slot + 1, 0),
  (m, slot) => m._slots[slot] !== m._at + 1,
  isAtEdge,
  look,
  (m, slot) => passText(m, captured(m, m._text, slot) || ''),
];

function run(m: Machine): boolean {
  for (let op; (op = m._code[m._pc++]) !== Op.Done;) {
    if (!STEPS[op.charCodeAt(0) - FIRST_OP](m, readNumber(m)) && !backtrack(m)) return false;
  }
  return true;
}

function machine(code: string, text: string): Machine {
  const stack = new Int32Array(FIRST_STACK);
  const m = { _code: code, _pc: 2, _text: text, _at: 0, _step: 1, _slots: stack, _stack: stack, _top: 0 };
  m._slots = new Int32Array(readNumber(m));
  return m;
}

export function findByCode(pattern: Pattern, text: string, from: number): Match | null {
  const code = pattern._program as string;
  const m = machine(code, pattern.ignoreCase ? foldCase(text) : text);
  const start = m._pc;
  const isAnchored = pattern.sticky || code.substr(start, 3) === `${Op.Edge}##`;
  for (let index = from; index <= (isAnchored ? from : text.length); index++) {
    m._pc = start;
    m._at = index;
    if (run(m)) return matchOf(m, text, index);
  }
  return null;
}

function matchOf(m: Machine, text: string, index: number): Match {
  const match = [text.substring(index, m._at)] as Match;
  m._pc = 0;
  const groups = readNumber(m);
  for (let group = 1; group <= groups; group++) match.push(captured(m, text, group * SLOTS_EACH));
  match.index = index;
  match.input = text;
  return match;
}
