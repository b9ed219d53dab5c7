import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';

const FORMAT = 1;

/** A virtual board's files, kept in one JSON file. Their contents are bytes. */
export class Flash {
  readonly files = new Map<string, string>();

  constructor(private readonly path: string) {
    if (!existsSync(path)) return;
    const { format, files } = JSON.parse(readFileSync(path, 'utf8')) as {
      format: unknown;
      files: Record<string, string>;
    };
    if (format !== FORMAT)
      throw new Error(`${path} has the format ${String(format)}, and this pinroute reads ${FORMAT}.`);
    this.files = new Map(Object.entries(files));
  }

  write(name: string, bytes: string): void {
    this.files.set(name, bytes);
    this.save();
  }

  erase(name: string): void {
    if (this.files.delete(name)) this.save();
  }

  private save(): void {
    writeFileSync(`${this.path}.new`, JSON.stringify({ format: FORMAT, files: Object.fromEntries(this.files) }));
    renameSync(`${this.path}.new`, this.path);
  }
}
