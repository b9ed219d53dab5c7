/** Kaluma's prompt on the serial port, with its YMODEM receiver. */

interface Machine {
  output(bytes: string): void;
  evaluate(line: string): Promise<unknown>;
  restart(how: 'reset' | 'load'): Promise<void>;
  program(): string;
  store(program: string): void;
}

const LONGEST_LINE = 1023;
const [SOH, STX, EOT, ACK, NAK] = ['\x01', '\x02', '\x04', '\x06', '\x15'];
const PROMPT = '\x1b[0m\r\x1b7> ';

export class KalumaConsole {
  private input = '';
  private isBusy = false;
  private transfer?: { count: number; left: number; text: string; asking: NodeJS.Timeout };

  constructor(private readonly machine: Machine) {}

  type(bytes: string): void {
    this.input += bytes;
    if (!this.isBusy) void this.read();
  }

  clear(): void {
    clearInterval(this.transfer?.asking);
    this.transfer = undefined;
  }

  private async read(): Promise<void> {
    this.isBusy = true;
    while (this.transfer ? this.readPacket() : await this.readLine());
    this.isBusy = false;
  }

  private async readLine(): Promise<boolean> {
    const end = this.input.indexOf('\r');
    if (end < 0) return false;
    const line = this.input.slice(0, Math.min(end, LONGEST_LINE));
    const { output } = this.machine;
    this.input = this.input.slice(end + 1);
    output(`${line}\r\n`);
    if (line === '.flash -w') {
      output("Transfer a file via YMODEM... (press 'a' to abort)\r\n");
      this.transfer = { count: 0, left: 0, text: '', asking: setInterval(() => output('C'), 1000).unref() };
      return true;
    }
    if (line === '.reset' || line === '.load') await this.machine.restart(line === '.load' ? 'load' : 'reset');
    else if (line === '.flash -r') output(`${this.machine.program().replaceAll('\n', '\r\n')}\r\n`);
    else if (line.startsWith('.')) output(`Unknown command: ${line}\r\n`);
    else if (line !== '') await this.machine.evaluate(line);
    output(PROMPT);
    return true;
  }

  private readPacket(): boolean {
    const [transfer, first] = [this.transfer!, this.input[0] as string | undefined];
    const size = first === SOH ? 128 : first === STX ? 1024 : -4;
    if (this.input.length < size + 5) return false;
    const packet = this.input.slice(0, size + 5);
    const { output } = this.machine;
    this.input = this.input.slice(size + 5);
    transfer.asking.refresh();
    if (first === 'a' || first === 'A') this.finish('\x18\x18\r\nAborted');
    else if (first === EOT) output(((transfer.count = 0), ACK));
    // It asks for a damaged packet again as it asks for the first.
    else if (size < 0 || packet.charCodeAt(1) + packet.charCodeAt(2) !== 255 || remainder(packet.slice(3)) !== 0)
      output('C');
    else if (packet.charCodeAt(1) !== transfer.count % 256) output(NAK);
    else this.takeData(packet.slice(3, -2));
    return true;
  }

  private takeData(data: string): void {
    const transfer = this.transfer!;
    if (transfer.count++ > 0) {
      transfer.text += data.slice(0, transfer.left);
      transfer.left -= Math.min(data.length, transfer.left);
    } else if (data[0] === '\0') return this.finish(`${ACK}\r\nDone`);
    else Object.assign(transfer, { text: '', left: parseInt(data.split('\0')[1]) });
    // The old program is gone from the first packet on.
    this.machine.store(transfer.text);
    this.machine.output(transfer.count === 1 ? `${ACK}C` : ACK);
  }

  private finish(message: string): void {
    this.clear();
    this.machine.output(`${message}\r\n${PROMPT}`);
  }
}

/** Of the division by CRC-16's polynomial. It is 0 for data that is followed by its own CRC. */
function remainder(bytes: string): number {
  let rest = 0;
  for (const byte of Buffer.from(bytes, 'latin1')) {
    for (let bit = 7; bit >= 0; bit--) rest = ((rest << 1) | ((byte >> bit) & 1)) ^ (rest & 0x8000 ? 0x11021 : 0);
  }
  return rest;
}
