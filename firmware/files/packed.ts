/** What the build puts in the place of the folder's name. */
export interface PackedFolder {
  readonly find: (this: void, path: string) => PackedFile | undefined;
  readonly read: (this: void, at: number, length: number) => string;
}

/** Where each copy starts, and its length. A copy that was left out has the length -1. */
export type PackedFile = [type: string, tag: string, plainAt: number, plain: number, gzipAt: number, gzip: number];
