/**
 * The firmware's one interface to the outside. It only declares: the build puts a runtime's
 * implementation from `boards/` in its place. Every string here is a string of bytes.
 */
import type { NearbyNetwork, Network, StationEvent } from './formats/radio';

// Bytes. Interpreted loops are slow, so the parser does its work through these.

/** Storage of a fixed size, made once. */
export interface ByteBuffer {
  readonly _byteBuffer: never;
}

export declare function createBuffer(size: number): ByteBuffer;
/** Writes `text[from..to)` at offset `at`. */
export declare function store(buffer: ByteBuffer, at: number, text: string, from: number, to: number): void;
/** Copies the buffer's own `[from..to)` to the lower offset `at`. */
export declare function move(buffer: ByteBuffer, at: number, from: number, to: number): void;
export declare function byteAt(buffer: ByteBuffer, at: number): number;
export declare function textAt(buffer: ByteBuffer, from: number, to: number): string;
/** The value of the decimal digits in `[from..to)`, which holds nothing else but white space around them. */
export declare function numberAt(buffer: ByteBuffer, from: number, to: number): number;
/** Whether the buffer has `text` at offset `at`. */
export declare function holdsAt(buffer: ByteBuffer, at: number, text: string): boolean;
/**
 * The offset at which `pattern` first matches within `[from..to)`, or -1. `http/patterns.ts`
 * describes the syntax. With the flag `'i'`, a lower-case pattern matches either case.
 */
export declare function search(buffer: ByteBuffer, from: number, to: number, pattern: string, flag?: 'i'): number;
export declare function matches(text: string, pattern: string, flag?: 'i'): boolean;
/** The value of decimal digits, with or without a minus sign and a fraction. */
export declare function toNumber(digits: string): number;

/** Only on boards with `KNOWS_CALLERS`. A checksum, in a time that depends on the length alone. */
export declare function fingerprint(text: string): number;
/** Likewise. The offset after the last line feed, or 0. */
export declare function endOfLastLine(text: string): number;

/** `text`, with each byte XORed with the next of `key`, which has four and repeats. */
export declare function xorBytes(text: string, key: string): string;
/** The digest's 20 bytes. */
export declare function sha1(text: string): string;
export declare function toBase64(text: string): string;

/** Only on boards with `HAS_CIPHERS`. The text is whole blocks. */
export declare function aesCbc(way: 'encrypt' | 'decrypt', key: string, iv: string, text: string): string;
/** Likewise. The digest's 32 bytes. */
export declare function nativeSha256(text: string): string;

// Words of 32 bits, since Lua 5.1 has no bit operators. They may be signed, or not.

export declare function add(a: number, b: number): number;
export declare function xor(a: number, b: number): number;
export declare function both(a: number, b: number): number;
export declare function shiftLeft(word: number, count: number): number;
/** It fills with zeros. */
export declare function shiftRight(word: number, count: number): number;

// JSON, with UTF-8 inside its strings.

export declare function toJson(value: unknown): string;
/** Throws unless `text` is exactly one JSON value. */
export declare function parseJson(text: string): unknown;

// Sockets.

export interface Socket {
  /** Free for the socket's user. */
  _owner?: unknown;
}

export interface Listener {
  readonly _listener: never;
}

/** No callback may be called from inside `write` or `close`. `server` is for a runtime that stops it when told to end. */
export declare function listen(
  port: number,
  accept: (socket: Socket) => void,
  receive: (this: Socket, piece: string) => void,
  drained: (this: Socket) => void,
  closed: (this: Socket) => void,
  server: object,
): Listener;
/** Sockets that are open stay so. */
export declare function stopListening(listener: Listener): void;
/** The address at the other end, if the runtime tells it. */
export declare function peerAddress(socket: Socket): string | undefined;
/** Queues a non-empty `text`; `drained` follows once it is sent. Does nothing on a closed socket. */
export declare function write(socket: Socket, text: string): void;
/** Closes at once, dropping whatever is still queued. */
export declare function close(socket: Socket): void;

export type Trouble = 'dns' | 'connection' | 'tls';

export interface Destination {
  readonly _host: string;
  readonly _port: number;
  /** Only what `TLS` allows is asked for. */
  readonly _tls?: 'verified' | 'unverified';
}

/**
 * Opens a connection, and calls nothing back before it has returned. `closed` also tells of a failure to connect; it
 * has no `trouble` if the peer has ended the connection in order, or if the runtime cannot tell.
 */
export declare function connect(
  to: Destination,
  opened: (this: Socket) => void,
  receive: (this: Socket, piece: string) => void,
  drained: (this: Socket) => void,
  closed: (this: Socket, trouble?: Trouble, detail?: string) => void,
): Socket;

/** A multicast group, and the board's address on the network in which to join it. */
export interface Membership {
  readonly _group: string;
  readonly _address: string;
}

/**
 * Answers each UDP datagram with what `answer` returns, if anything. Only a board with `MDNS_PORT` calls this again, which
 * ends the earlier socket, or joins a group. A sender that uses the group's port is answered through the group.
 */
export declare function listenUdp(
  port: number,
  answer: (datagram: string, isToGroup: boolean) => string | undefined,
  membership?: Membership,
): void;

// Timers.

export interface Timer {
  readonly _timer: never;
}

export declare function every(ms: number, run: () => void): Timer;
export declare function after(ms: number, run: () => void): Timer;
export declare function cancel(timer: Timer): void;

// Pins, by GPIO number and electrical level.

export declare function openInput(pin: number, pull: 'up' | 'down' | undefined): void;
export declare function readPin(pin: number): boolean;
/** `changed` is called after each edge of an input, bounces included, and maybe with none. `pull` is as it was opened. */
export declare function watchPin(pin: number, changed: () => void, pull: 'up' | 'down' | undefined): void;
/**
 * `duty` is the share of the time, from 0 to 1, for which the level is high. It makes the pin an output if it
 * is not one yet, and with 0 or 1 there is no glimpse of the other level. A pin has the same `hertz` each time.
 */
export declare function writePwm(pin: number, duty: number, hertz?: number): void;
/** From 0 to 1. */
export declare function readAnalog(pin: number): number;

// The radio. A driver may never call back, so the firmware has deadlines of its own.

/** Sets the one listener to the board's station. Called once, before the rest. */
export declare function openRadio(listener: (event: StationEvent, address?: string) => void): void;
/** For DHCP and mDNS, where the driver can take it. */
export declare function setHostname(name: string): void;
export declare function joinNetwork(network: Network): void;
/** Also stops the driver from trying by itself. */
export declare function leaveNetwork(): void;
/** The driver's own word, which may be ahead of its events. An open access point counts as a network. */
export declare function isOnNetwork(): boolean;
/** Reports each network, and then nothing. */
export declare function scanNetworks(found: (network?: NearbyNetwork) => void): void;
/** Offers a WPA2 network, on which the board is 192.168.4.1. Throws if the driver has not started it. */
export declare function startAccessPoint(ssid: string, password: string): void;
export declare function stopAccessPoint(): void;

// Storage and the system.

export declare function readFile(name: string): string | undefined;
/** If the power fails meanwhile, this file may be left with any contents. Others are not affected. */
export declare function writeFile(name: string, contents: string): void;
export declare function eraseFile(name: string): void;
export declare function fileNames(pattern: string): string[];
/** In bytes. */
export declare function freeStorage(): number;
/** A blob is a file too large for memory. This adds `bytes` at its end, which is `at`, and throws if they do not fit. */
export declare function appendBlob(name: string, at: number, bytes: string): void;
/** From one to `length` bytes, or nothing if the blob has gone. It may go on past what was written. */
export declare function readBlob(name: string, at: number, length: number): string | undefined;
/** If the power fails meanwhile, what is left still shows in `fileNames`. */
export declare function eraseBlob(name: string): void;
/** CRC-32, in decimal. */
export declare function checksum(text: string): string;
export declare function fromBase64(text: string): string;
export declare function uptimeSeconds(): number;
/** For measuring short times. It may wrap around. */
export declare function milliseconds(): number;
/** In the engine's own unit. */
export declare function memoryUse(): { used: number; total: number };
/** From now on, the board restarts unless the function that this returns is called every `seconds`. */
export declare function startWatchdog(seconds: number): () => void;
/** Why the board last started: an ESP8266's reset reason, or 7 plus an ESP32's; or -1. */
export declare function resetCode(): number;
export declare function log(line: string): void;

// Programs, on the runtimes that take updates.

/** The running program's: 0 or 1, or nothing if our boot code has not started it. */
export declare function programSlot(): number | undefined;
export declare function programId(): string;
/** The board restarts soon, into the other program, unless `endTrial` is called. */
export declare function isOnTrial(): boolean;
export declare function endTrial(): void;
/** Where a new program goes, or one of its further files; or nothing if it may not have that file. */
export declare function spareFile(part: string | undefined): string | undefined;
/** Adds `bytes` at `at` to a file that will have `size`. */
export declare function writeProgram(name: string, at: number, bytes: string, size: number): void;
export declare function fileChecksum(name: string): string;
export declare function restart(): void;
