/** Follows a program's start in the board's log. Whatever the log has not shown is not claimed. */
import type { Build } from '../build';
import { UserError } from '../user-error';
import type { Device } from './device';

export interface Start {
  /** The one that it listens on. */
  port?: number;
  network?: { name: string; address: string; isOwn: boolean };
  /** Why it has not joined its saved network. */
  problem?: string;
  /** It cannot listen before the app has joined a network by itself. */
  awaitsRadio?: boolean;
}

const START_SECONDS = 30;
/** An app without a server says nothing unless it throws. */
const QUIET_SECONDS = 15;
/** For a restart of the whole chip, after which its USB port may have to come back too. */
const REBOOT_SECONDS = 90;
/** Beyond a scan and the firmware's own deadline for joining. */
const RADIO_SECONDS = 60;

/** A whole line. What follows "pinroute: " may quote a network's name, which can be any text. */
const line = (...starts: string[]) => new RegExp(`^(?:(?!pinroute: ).)*?(?:${starts.join('|')}).*\\r?\\n`, 'm');
const CRASH = '((?:Uncaught|Guru Meditation|PANIC).*)';
const LISTENING = 'pinroute: listening on port (\\d+)';
const REBOOTING = 'pinroute: switching Bluetooth (on|off)';
const AWAITING_RADIO = 'pinroute: waiting for the radio';
const JOINED = 'pinroute: joined (".*") at (\\S+)';
const OFFERING = 'pinroute: access point (.+) at (\\S+)';
const NOT_OFFERING = 'pinroute: no access point: (.*)';
const NOT_JOINED = 'pinroute: not joined: (.*)';

export const STARTED = line(LISTENING, CRASH);

export async function followStart(
  device: Pick<Device, 'outputUntil'>,
  { serves, usesWifi }: Pick<Build, 'serves' | 'usesWifi'>,
): Promise<Start> {
  let log = '';
  const find = (start: string) => line(start).exec(log) ?? [];
  const waitFor = async (seconds: number, ...starts: string[]) => {
    log = await device.outputUntil(line(...starts, CRASH), seconds);
    const [, crash] = find(CRASH);
    if (crash) throw new UserError(`The app is installed, but it threw while it was starting:\n${crash}`);
  };

  await waitFor(serves ? START_SECONDS : QUIET_SECONDS, LISTENING, REBOOTING);
  const [, bluetooth] = find(REBOOTING);
  if (bluetooth) {
    console.log(`The board switches its Bluetooth ${bluetooth}, and restarts once more`);
    await waitFor(serves ? REBOOT_SECONDS : QUIET_SECONDS, LISTENING);
  }
  if (usesWifi) await waitFor(RADIO_SECONDS, JOINED, OFFERING, NOT_OFFERING);

  const [, port] = find(LISTENING);
  const [, problem] = find(NOT_JOINED);
  const [, refusal] = find(NOT_OFFERING);
  const isOwn = find(JOINED).length === 0;
  const [, name, address] = find(isOwn ? OFFERING : JOINED);
  if (!port && !usesWifi && find(AWAITING_RADIO).length > 0) return { awaitsRadio: true };
  if (serves && !port) throw unseen('has not said that it is listening');
  if (usesWifi && !name) throw unseen('has neither joined a network nor started its own', problem, refusal);
  return { port: port ? Number(port) : undefined, network: name ? { name, address, isOwn } : undefined, problem };
}

function unseen(what: string, ...reasons: (string | undefined)[]): UserError {
  const told = reasons.filter(Boolean).map((reason) => `\nThe board says: ${reason}`);
  return new UserError(
    `The app is installed, but the board ${what}.${told.join('')}\nTo see why, run pinroute monitor and press the board's reset button.`,
  );
}
