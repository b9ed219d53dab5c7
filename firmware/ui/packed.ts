/** `page.html`, minified and gzipped. The build replaces this module with one that keeps the bytes in flash. */

export declare const PAGE_SIZE: number;
/** The piece of that number, or `''` past the last. */
export declare function pagePiece(index: number): string;
