/** The keys in valid JSON, at any depth and with repeats. Engines differ on which of two equal keys counts. */
export function countKeys(json: string): number {
  // A colon outside the strings follows each key.
  const parts = json.split('\\\\').join('').split('\\"').join('').split('"');
  let count = 0;
  for (let index = 0; index < parts.length; index += 2) count += parts[index].split(':').length - 1;
  return count;
}
