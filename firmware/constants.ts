/** What the build knows about the board and the app. It replaces this module with the values. */
import type { PinOptions } from './formats/pins';

export declare const PORT: number;

// The defaults of `Limits`.
export declare const CONNECTION_LIMIT: number;
export declare const BUFFER_LIMIT: number;
export declare const TARGET_LIMIT: number;
export declare const HEAD_LIMIT: number;
export declare const BODY_LIMIT: number;

/** The most that a client may send ahead of its replies, beyond one head. Each request that is cut off it copies the rest. */
export declare const BACKLOG_LIMIT: number;

/** The connections that the client may have open. With it in the bundle, `CONNECTION_LIMIT` is that much lower. */
export declare const OUTGOING_LIMIT: number;
/** The best that the runtime has for outgoing connections. */
export declare const TLS: 'verified' | 'unverified' | 'none';
/** AES and SHA-256 are native. */
export declare const HAS_CIPHERS: boolean;

/** The socket copies what it is given, so a longer body goes out in pieces of this size. */
export declare const PIECE_SIZE: number;

/** A pattern for the lines of the headers that the app reads, such as `^host:|^origin:`. */
export declare const READ_HEADERS: string;

export declare const VERSION: string;
export declare const BOARD: string;
/** From `pinroute.json`, or `''`. */
export declare const HOSTNAME: string;
/** The names in `hosts`, each between spaces, or `''`. */
export declare const HOSTS: string;
/** The `pinroute.json` that this was built with, as JSON. In a function, the text stays in flash. */
export declare function configText(): string;
/** The pins in `pinroute.json`, or else the board's LED. */
export declare function configuredPins(): Record<string, PinOptions>;
/** The boot button. */
export declare const BUTTON_PIN: number;
export declare const HAS_RADIO: boolean;
/** The radio cannot be access point and station at once. */
export declare const EXCLUSIVE_RADIO: boolean;
/** No timer runs while the radio joins or scans. */
export declare const RADIO_BLOCKS: boolean;
/** The driver has no room for a network's name of 32 bytes, or a key of 64 digits. */
export declare const RADIO_CUTS_SHORT: boolean;
/** The board answers to its host name with `.local`. */
export declare const HAS_MDNS: boolean;
/** How many of the strongest networks a scan lists. */
export declare const MOST_NETWORKS: number;
/** 0 on a board that has no room for the portal's name server. */
export declare const DNS_PORT: number;
/** 0 unless the firmware itself must answer for `.local`. */
export declare const MDNS_PORT: number;
/** Scans are slow here and there is memory to spare, so `http/callers.ts` is worth its buffers. */
export declare const KNOWS_CALLERS: boolean;
/** Likewise, it pays to keep what could be worked out again. */
export declare const FAVOURS_SPEED: boolean;
/** A middleware of the app's goes on after `next()`, and so counts on the handler having run by then. */
export declare const NEXT_NESTS: boolean;

// Whether any pin may have this mode or option.
export declare const HAS_INPUTS: boolean;
export declare const HAS_ANALOG: boolean;
export declare const HAS_DIMMERS: boolean;
export declare const HAS_LAST_VALUES: boolean;
export declare const HAS_AUTO_OFF: boolean;
export declare const HAS_INTERLOCKS: boolean;
export declare const HAS_CONTROLS: boolean;

// For the runtimes' adapters.
/** Espruino on an ESP32, C3 or S3, which share their drivers. */
export declare const IS_ESP32: boolean;
/** The app names `NRF`. */
export declare const USES_BLUETOOTH: boolean;
/** The app has the client, and the runtime has TLS. */
export declare const MAY_USE_TLS: boolean;
/** The pin whose level Espruino reports and drives upside down, or -1. */
export declare const NEGATED_PIN: number;
/** The address of an ESP32's reset reason, or 0. */
export declare const RESET_REGISTER: number;
/** 0 for the runtime's default. */
export declare const PWM_HERTZ: number;
