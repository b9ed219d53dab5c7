export function add(a: number, b: number): number {
  return (a + b) | 0;
}

export function xor(a: number, b: number): number {
  return a ^ b;
}

export function both(a: number, b: number): number {
  return a & b;
}

export function shiftLeft(word: number, count: number): number {
  return word << count;
}

export function shiftRight(word: number, count: number): number {
  return word >>> count;
}
