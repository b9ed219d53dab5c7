/** The file in which a board keeps its name and password. The command writes it, and the firmware only reads it. */

export const IDENTITY_FILE = 'pinroute.id';
export const IDENTITY_FORMAT = 1;

/** Made on the computer at flash time, because a board's random numbers are predictable. */
export interface Identity {
  format: number;
  /** The access point's name. */
  name: string;
  password: string;
}
