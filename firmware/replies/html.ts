import type { ResponseState, Sendable } from '../http/exchange';
import { matches } from '../platform';
import { afterLast, replaceEach } from '../text/text';

/** Markup that is safe to send. Return it from a handler, or put it into other markup. */
export interface Html {
  readonly text: string;
}

export type HtmlValue = Html | string | number | boolean | null | undefined | HtmlValue[];

interface Markup extends Html, Sendable {}

/** For the text since the last `<`, in lower case and with `'` written as `"`. */
const enum InTag {
  Value = '[ \t\r\n]*=[ \t\r\n]*',
  Unquoted = `${Value}$|${Value}[^ \t\r\n"]+$`,
  Script = `[ \t\r\n"]on[a-z]+${Value}"[^"]*$|[ \t\r\n"]srcdoc${Value}"[^"]*$`,
  UrlStart = `href${Value}"$|src${Value}"$|action${Value}"$`,
}

/**
 * A template tag that escapes what is put into it. Lists are joined, and `false`, `null` and `undefined` leave nothing.
 *
 * @example
 * 'GET /hello/:name': (req) => html`<h1>Hello, ${req.param('name')}</h1>`
 */
export function html(parts: TemplateStringsArray, ...values: HtmlValue[]): Html {
  let text = parts[0];
  let template = text.toLowerCase();
  for (let index = 1; index < parts.length; index++) {
    text += fitted(values[index - 1], template) + parts[index];
    template += `x${parts[index].toLowerCase()}`;
  }
  return rawHtml(text);
}

/** Takes `text` for markup as it is. Never give it what a client has sent. */
export function rawHtml(text: string): Html {
  const markup: Markup = { text, _send: sendMarkup };
  return markup;
}

function sendMarkup(markup: Markup, res: ResponseState): void {
  res._type ??= 'text/html; charset=utf-8';
  res._isPlain = false;
  res.send(markup.text);
}

/** Known by a function, which no client's JSON can hold. */
function isMarkup(value: HtmlValue): value is Markup {
  return typeof value === 'object' && (value as Markup | null)?._send === sendMarkup;
}

/** Escaping is enough in text and in a quoted attribute. The other places are refused, whatever the value. */
function fitted(value: HtmlValue, before: string): string {
  if (isMarkup(value)) return value.text;
  const tag = before.indexOf('<') < 0 ? '>' : openTag(afterLast(before, '<'));
  if (isInside(before, 'script') || isInside(before, 'style') || matches(tag, InTag.Script)) {
    throw 'html: a value in a script or a style would be code; pass it in a data- attribute';
  }
  const isInTag = tag !== '>';
  if (isInTag && tag.split('"').length % 2 === 1) {
    // So that `${isOn && 'checked'}` works.
    const word = escaped(value);
    if (tag === '' || matches(tag, InTag.Unquoted) || matches(word, '[^a-z-]|^on'))
      throw "html: put quotes around an attribute's value";
    return word;
  }
  const text = escaped(value);
  const isScriptUrl = matches(text, '^[^/?#]*:') && !matches(text.toLowerCase(), '^http:|^https:|^mailto:|^tel:');
  return isScriptUrl && matches(tag, InTag.UrlStart) ? '#' : text;
}

/** The tag with `"` for the quotes around its values and no others; or `>` if it has been closed. */
function openTag(tag: string): string {
  if (matches(tag, '^[^a-z/]')) return '>';
  let plain = '';
  let quote: string | undefined;
  for (let at = 0; at < tag.length; at++) {
    const byte = tag[at];
    if (quote === undefined && byte === '>') return '>';
    const isQuote = quote === undefined ? byte === '"' || byte === "'" : byte === quote;
    if (isQuote) quote = quote === undefined ? byte : undefined;
    plain += isQuote ? '"' : byte === '"' ? "'" : byte;
  }
  return plain;
}

function isInside(before: string, element: string): boolean {
  const count = (mark: string): number => before.split(mark).length;
  return count(`<${element}`) > count(`</${element}`);
}

function escaped(value: HtmlValue): string {
  if (value === undefined || value === null || value === false) return '';
  if (isMarkup(value)) return value.text;
  if (Array.isArray(value)) return value.map((item) => escaped(item)).join('');
  let text = `${value as string}`;
  if (!matches(text, `[&<>"']`)) return text;
  for (const byte of `&<>"'`.split('')) text = replaceEach(text, byte, `&#${byte.charCodeAt(0)};`);
  return text;
}
