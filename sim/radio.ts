import { EventEmitter } from 'node:events';
import { hasEsp32Drivers, type BoardModel } from './board-model';
import type { Api, Later } from './calls';

export interface AccessPoint {
  ssid: string;
  authMode: string;
  password?: string;
}

/** A router in range. Its strings are bytes. */
export interface Router {
  ssid: string;
  /** `''` for an open network. */
  password: string;
  rssi: number;
  hidden: boolean;
  on: boolean;
}

type Listener = (details: object) => void;

/** What Espruino offers until it is told otherwise. */
const OPEN_ACCESS_POINT = { ssid: 'ESP_0A1B2C', authMode: 'open' };

const SCAN_MS = 300;
const ASSOCIATE_MS = 1000;
/** The station is reachable this long before the program is told. */
const ADDRESS_MS = 300;

/** An ESP32 gives the codes. An ESP8266 gives names, and looks those above 200 up one place too early. */
const REASONS = {
  left: { code: '8', name: 'assoc_leave' },
  refused: { code: '15', name: '4way_handshake_timeout', error: 'bad_password' },
  lost: { code: '200', name: 'cipher_suite_rejected' },
  absent: { code: '201', name: 'beacon_timeout', error: 'no_ap_found' },
};

/** Espruino's `Wifi` module, as far as the firmware uses it, and the air around the board. */
export class Radio extends EventEmitter<{ accessPoint: [AccessPoint]; change: [] }> {
  readonly routers: Router[] = [];
  accessPoint?: AccessPoint;
  station?: { ssid: string; ip: string };
  hostname?: string;
  /** How often the program has asked to join. */
  attempts = 0;
  /** Faults of real drivers, for tests to switch on. */
  readonly faults = { silent: false, ignoresFixedAddress: false, startsNoAccessPoint: false };
  /** Gets the details of each event that Espruino's driver for the ESP32s leaves locked. */
  leak?: (details: object) => void;
  /** That driver's mDNS cannot be stopped. A second start waits for that for ever, and no event comes after it. */
  private mdns?: 'started' | 'stuck';
  private isStationOn = false;
  private readonly driver: BoardModel['radio'];
  private readonly isEspruino32: boolean;
  private handlers: Record<string, Listener[] | undefined> = {};
  private fixedAddress?: string;
  private scanning = false;
  /** Changes whenever an attempt is given up. */
  private turn = 0;

  constructor(
    private readonly model: BoardModel,
    private readonly later: Later,
  ) {
    super();
    this.driver = model.radio;
    this.isEspruino32 = hasEsp32Drivers(model);
  }

  readonly api = {
    on: (event: string, listener: Listener) => void (this.handlers[event] ??= []).push(listener),
    setHostname: (name: string) => {
      this.hostname = name;
      this.restartMdns();
      if (this.mdns === 'stuck') throw new Error('The board has frozen in setHostname');
    },
    getHostname: () => this.hostname ?? '',
    /** With the text of `.wificfg`. Of all that this does, only the station's name is modelled. */
    restore: (saved = '{}') => {
      const { mode = 0, hostname } = JSON.parse(saved) as { mode?: number; hostname?: string };
      if (mode % 2 === 1 && this.isStationOn) this.hostname = hostname ?? this.hostname;
    },
    getStatus: () => ({ station: this.station ? 'connected' : 'off', mode: this.accessPoint ? 'APSTA' : 'STA' }),
    getAPDetails: () => this.accessPoint ?? OPEN_ACCESS_POINT,
    connect: (ssid: string, { password = '' }: { password?: string } = {}, done?: (error: string | null) => void) => {
      this.startStation();
      if (ssid === '') return;
      this.leave(REASONS.left);
      this.attempts++;
      // Espruino keeps the last byte of each buffer for a NUL. NodeMCU fills them.
      const room = (size: number) => (this.model.runtime === 'espruino' ? size - 1 : size);
      this.unlessGivenUp(ASSOCIATE_MS, () =>
        this.associate(ssid.slice(0, room(32)), password.slice(0, room(64)), done),
      );
    },
    disconnect: () => this.leave(REASONS.left),
    setIP: ({ ip }: { ip: string }, done: unknown) => {
      if (typeof done !== 'function') throw new Error('Callback is not a function');
      // Espruino on an ESP32 stops the DHCP server in place of the client, which then keeps its address.
      if (!this.faults.ignoresFixedAddress && !this.isEspruino32) this.fixedAddress = ip;
    },
    scan: (done: (networks: object[]) => void) => {
      if (this.scanning) throw new Error('A scan is already in progress');
      this.scanning = true;
      this.startStation();
      if (this.faults.silent || this.mdns === 'stuck') return;
      this.later(SCAN_MS, () => {
        this.scanning = false;
        const seen = this.routers.filter(({ on }) => on);
        done(
          seen.map(({ ssid, hidden, rssi, password }) => ({
            rssi,
            authMode: password ? 'wpa2' : 'open',
            ssid: hidden ? '' : ssid,
            mac: '02:00:00:00:00:01',
            channel: '6',
          })),
        );
      });
    },
    startAP: (ssid: unknown, { password, authMode = password ? 'wpa2' : 'open' }: Partial<AccessPoint> = {}) => {
      if (typeof ssid !== 'string') throw new Error('No SSID');
      if (password !== undefined && password.length < 8)
        throw new Error('Password must be string of at least 8 characters');
      if ((authMode === 'open') !== !password) throw new Error('authMode and password disagree');
      if (this.driver === 'esp32c3') {
        this.leave(REASONS.left);
        this.isStationOn = false;
      }
      if (this.faults.startsNoAccessPoint) return void (this.accessPoint = OPEN_ACCESS_POINT);
      this.accessPoint = { ssid: ssid.slice(0, 31), authMode, password: password?.slice(0, 62) };
      this.emit('accessPoint', this.accessPoint);
      this.emit('change');
    },
    stopAP: () => {
      this.accessPoint = undefined;
      this.emit('change');
    },
  } satisfies Api;

  addRouter(given: Partial<Router> & { ssid: string }): Router {
    const router = { password: '', rssi: -50 - 7 * (this.routers.length % 6), hidden: false, on: true, ...given };
    this.routers.push(router);
    this.emit('change');
    return router;
  }

  switchRouter(router: Router, on: boolean): void {
    router.on = on;
    if (!on && this.station?.ssid === router.ssid) this.leave(REASONS.lost);
    this.emit('change');
  }

  /** A phone comes to the access point, and goes again. */
  visit(): void {
    for (const event of ['sta_joined', 'sta_left']) this.tell(event, { mac: '02:00:00:00:00:02' });
  }

  /** The address that the router hands out. */
  leaseFrom(router: Router): string {
    return `192.168.${this.routers.indexOf(router) + 10}.42`;
  }

  /** For a driver whose call blocks until it is done. */
  joinAtOnce(ssid: string, password: string): void {
    const router = this.routers.find((each) => each.on && each.ssid === ssid && each.password === password);
    this.attempts++;
    this.station = router && !this.faults.silent ? { ssid, ip: this.leaseFrom(router) } : undefined;
    this.emit('change');
  }

  forgetCallbacks(): void {
    this.handlers = {};
    this.scanning = false;
    this.turn++;
  }

  powerOn(): void {
    if (this.model.runtime === 'espruino') this.accessPoint = OPEN_ACCESS_POINT;
  }

  powerOff(): void {
    this.accessPoint = this.station = this.fixedAddress = this.hostname = this.mdns = undefined;
    this.isStationOn = false;
    this.emit('change');
  }

  private startStation(): void {
    if (this.driver === 'esp32c3') this.api.stopAP();
    if (this.isEspruino32 && !this.isStationOn) this.hostname = 'espressif';
    this.isStationOn = true;
  }

  private restartMdns(): void {
    if (this.isEspruino32) this.mdns = this.mdns ? 'stuck' : 'started';
  }

  private tell(event: string, details: object): void {
    if (this.mdns === 'stuck') return;
    if (this.isEspruino32) this.leak?.(details);
    for (const listener of this.handlers[event] ?? []) listener(details);
  }

  private unlessGivenUp(ms: number, step: () => void): void {
    const { turn } = this;
    this.later(ms, () => turn === this.turn && !this.faults.silent && step());
  }

  private associate(ssid: string, password: string, done?: (error: string | null) => void): void {
    const index = this.routers.findIndex((router) => router.on && router.ssid === ssid);
    if (index < 0 || this.routers[index].password !== password) {
      const reason = index < 0 ? REASONS.absent : REASONS.refused;
      // An ESP32 never calls back after a failure.
      if (this.driver === 'esp8266') done?.(reason.error);
      return this.report(reason);
    }
    const station = (this.station = { ssid, ip: this.leaseFrom(this.routers[index]) });
    this.tell('associated', { ssid });
    this.unlessGivenUp(ADDRESS_MS, () => {
      station.ip = this.fixedAddress ?? station.ip;
      // An ESP32 need not have kept a name that was set before its station had started.
      if (this.driver !== 'esp8266' && !this.isEspruino32) this.hostname = 'espressif';
      done?.(null);
      this.tell('connected', { ip: station.ip });
      if (this.hostname) this.restartMdns();
      this.emit('change');
    });
  }

  private leave(reason: typeof REASONS.left): void {
    this.turn++;
    if (!this.station) return;
    this.station = undefined;
    this.report(reason);
    this.emit('change');
  }

  private report({ code, name }: typeof REASONS.left): void {
    this.tell('disconnected', { reason: this.driver === 'esp8266' ? name : code });
  }
}
