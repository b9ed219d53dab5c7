/** The order of a dictionary in English, for ASCII and the letters of Latin-1. Other characters follow, by their codes. */

interface Options {
  numeric?: boolean;
  sensitivity?: string;
}

const SIGNS = '\t\n\v\f\r _-,;:!?.\'"()[]{}@*/\\&#%`^+<=>|~$';
/** For the second bytes of à to ÿ, and of their capitals: the plain letter, and the rank of its accent. */
const LETTERS = 'aaaaaaaceeeeiiiidnooooo~ouuuuy~y';
const ACCENTS = '21365478213521359621365092135105';

/** Letters count first, then accents, then case. */
function levelsOf(text: string, isNumeric?: boolean): string[] {
  const levels = ['', '', ''];
  if (isNumeric) text = text.replace(/\d+/g, (digits) => digits.padStart(20, '0'));
  for (let at = 0; at < text.length; at++) {
    let code = text.charCodeAt(at);
    const hasAccent = code === 0xc3;
    const sign = SIGNS.indexOf(text[at]);
    if (hasAccent) code = text.charCodeAt(++at);
    const isCapital = hasAccent ? code < 0x9f : code > 64 && code < 91;
    if (hasAccent) levels[0] += code === 0x9f ? 'ss' : LETTERS[code & 31];
    else levels[0] += String.fromCharCode(sign >= 0 ? sign + 1 : isCapital ? code + 32 : code);
    levels[1] += hasAccent ? ACCENTS[code & 31] : '0';
    levels[2] += isCapital ? '1' : '0';
  }
  return levels;
}

export function compareTexts(text: string, other: string, _locale?: string, options?: Options): number {
  const first = levelsOf(text, options?.numeric);
  const second = levelsOf(String(other), options?.numeric);
  for (let level = 0; level < 3; level++) {
    const counts =
      level === 0 || [undefined, 'variant', level === 1 ? 'accent' : 'case'].includes(options?.sensitivity);
    if (counts && first[level] !== second[level]) return first[level] < second[level] ? -1 : 1;
  }
  return 0;
}
