// The manual's pages, and the samples in them.
import { readdirSync, readFileSync } from 'node:fs';
import { ownPath } from '../../scripts/paths.ts';

const names = [
  'README.md',
  ...readdirSync(ownPath('docs'), { recursive: true }).flatMap((name) => (/\.md$/.test(name) ? `docs/${name}` : [])),
];

/** Their text, by their path in the project. */
export const pages = new Map(names.map((name) => [name, readFileSync(ownPath(name), 'utf8')]));

/** `language` is a pattern. */
export const samplesIn = (text, language) =>
  [...text.matchAll(new RegExp(`^\`\`\`(?:${language})\n([^]*?)^\`\`\``, 'gm'))].map(([, code]) => code);

export const commandsIn = (text) => samplesIn(text, 'sh').flatMap((code) => code.trimEnd().split('\n'));

export const curlLinesIn = (text) => commandsIn(text).filter((line) => line.startsWith('curl '));

/** Characters that mean nothing to sh, zsh or cmd.exe. Spaces, `?` and `&` are safe between double quotes. */
const WORD = /[\w.,:/=@+-]+|"[\w.,:/=@+ ?&-]+"/g;

/** A command's words, if all those shells read them alike. */
export function wordsOf(line) {
  const words = line.match(WORD) ?? [];
  return words.join(' ') === line ? words.map((word) => word.replaceAll('"', '')) : undefined;
}
