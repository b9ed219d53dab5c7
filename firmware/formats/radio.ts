/** What the firmware and a platform say to each other about the radio. */

export interface Network {
  ssid: string;
  /** `''` for an open network. */
  password: string;
  /** A fixed address. All three are given, or none. */
  ip?: string;
  gateway?: string;
  netmask?: string;
}

export const enum StationEvent {
  /** It comes with the board's address. */
  Joined,
  WrongPassword,
  NotFound,
  /** For any other reason, our own leaving among them. */
  Disconnected,
}

export interface NearbyNetwork {
  ssid: string;
  /** In dBm. */
  rssi: number;
  open: boolean;
}
