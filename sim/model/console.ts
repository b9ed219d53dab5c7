const CTRL_C = '\x03';
/** At the start of a line, this turns the echo and the result off for that line. */
const QUIET = '\x10';

/** Espruino's JavaScript prompt on the serial port, for statements of one line. */
export class SerialConsole {
  private line = '';
  private quiet = false;

  constructor(
    private readonly output: (bytes: string) => void,
    private readonly execute: (line: string) => unknown,
  ) {}

  type(bytes: string): void {
    for (const byte of bytes) {
      if (byte === QUIET && this.line === '') this.quiet = true;
      else if (byte === '\n' || byte === '\r') this.finishLine();
      else if (byte === CTRL_C) this.line = '';
      else {
        this.line += byte;
        if (!this.quiet) this.output(byte);
      }
    }
  }

  private finishLine(): void {
    const { line, quiet } = this;
    this.line = '';
    this.quiet = false;
    if (!quiet) this.output('\r\n');
    const result = this.execute(line);
    if (!quiet) this.output(`=${JSON.stringify(result)}\r\n>`);
  }
}
