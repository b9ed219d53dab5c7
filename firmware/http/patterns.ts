/**
 * Patterns for the platform's `search` and `matches`, in the syntax that Espruino's regular
 * expressions and Lua's patterns can both run natively: bytes, `\xNN`, `.` (any byte at all),
 * classes, `*` and `+` after one of those, `^`, `$`, and `|` between whole alternatives.
 *
 * Espruino reads `|` and `[` as syntax even inside a class, and has no range from or to a dot. Neither engine takes a NUL in a
 * pattern, hence the escapes and the negated classes. Enum members are inlined, so they stay in flash.
 */

const enum Bytes {
  Token = "0-9A-Z^-z!#-'*+.\\x7c~-",
  Visible = '!-~\\x80-\\xff',
  Host = '0-9a-z.:_~!$-,;=\\x5b\\x5d-',
}

export const enum Pattern {
  LineFeed = '\n',
  Colon = ':',
  NotToken = `[^${Bytes.Token}]`,
  NotVisible = `[^${Bytes.Visible}]`,
  NotFieldValue = `[^\t ${Bytes.Visible}]`,
  /** A method and a target that the parser would take. A plain one is a path with nothing to decode. */
  SoundLine = '^[A-Z]+ /[!-~]*$',
  PlainLine = '^[A-Z]+ /[!-$&->@-~]*$',
  KnownVersion = '^ HTTP/1\\x2e[01]\r\n',
  AnyVersion = '^ HTTP/[0-9]\\x2e[0-9]\r\n',

  /** A line that is no `name:`, as the closing blank line is not; a control byte or lone CR; a lone LF. */
  FaultOrEnd = `\n[${Bytes.Token}]*[^:${Bytes.Token}]|\n:|[^\t\n ${Bytes.Visible}][^\n]|[^\r]\n`,

  // These need the flag 'i'.
  ValidHost = `\nhost:[ \t]*[${Bytes.Host}]+[ \t]*\r`,
  SecondHost = '\nhost:.*\nhost:',
  Length = '\ncontent-length:',
  ValidLength = '\ncontent-length:[ \t]*[0-9]+[ \t]*\r',
  Coding = '\ntransfer-encoding:',
  Chunked = '\ntransfer-encoding:[ \t]*chunked[ \t]*\r',
  EndsChunked = '\ntransfer-encoding:[^\r]*,[ \t]*chunked[ \t]*\r',
  Expect = '\nexpect:',
  ExpectContinue = '\nexpect:[ \t]*100-continue[ \t]*\r',
  Close = '\nconnection:close[ \t,\r]|\nconnection:[^\r]*[ \t,]close[ \t,\r]',
  /** Stricter than `Close`, since to close is always safe. Node's parser, too, takes no tab after it. */
  KeepAlive = '\nconnection:[ \t]*keep-alive *[,\r]|\nconnection:[^\r]*,[ \t]*keep-alive *[,\r]',
  /** The starts of Content-Length, Expect and Transfer-Encoding, in one scan that costs less than one with `|`. */
  MaybeFraming = '\n[cet][oxr][npa][ten][ecs][ntf]',
  FramingLine = '^host:|^connection:|^content-length:|^transfer-encoding:|^expect:',
}

export const enum Byte {
  Tab = 9,
  LineFeed = 10,
  Return = 13,
  Space = 32,
  Bang = 33,
  Zero = 48,
  Colon = 58,
  Semicolon = 59,
  Delete = 127,
}
