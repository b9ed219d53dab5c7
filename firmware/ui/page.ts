import type { Source } from '../http/exchange';

/** `page.html`. The build replaces this module with one that keeps the text in flash, and fetches it in pieces. */
export declare const page: Source;
