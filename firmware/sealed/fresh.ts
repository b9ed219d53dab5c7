/**
 * Values that never come twice, with no clock and no random numbers: a secret that was made on the computer, a
 * count of boots in flash, and a count in memory.
 */
import type { SealRecord } from '../formats/records';
import { loadSettings, saveSettings } from '../storage/settings';
import { isSame } from '../middleware/credentials';
import { matches, toBase64, toNumber, uptimeSeconds } from '../platform';
import { mac } from './envelope';

/** A request that somebody holds back is void after this. */
const TICKET_SECONDS = 30;
/** How far tickets may come back out of order. */
const REMEMBERED = 32;

let bootSecret: string | undefined;
let count = 0;
let spent: number[] = [];
/** Every ticket up to this one counts as spent. */
let forgotten = 0;

export function sealRecord(): SealRecord {
  const record = loadSettings('seal');
  if (!record) throw 'sealing needs a board that was set up by pinroute flash';
  return record;
}

function stamp(text: string): string {
  if (bootSecret === undefined) {
    const record = sealRecord();
    record.boots++;
    saveSettings('seal', record);
    // Were the write lost, the next boot would take this boot's tickets.
    if (sealRecord().boots !== record.boots) throw 'the count of boots could not be saved';
    bootSecret = mac(record.salt, `${record.boots}`);
  }
  return toBase64(mac(bootSecret, text).substring(0, 15));
}

export function newNonce(): string {
  return stamp(`nonce ${++count}`);
}

/** Issuing keeps nothing, so strangers cannot crowd a ticket out by asking for more. */
export function newTicket(): string {
  const fields = `${++count}.${uptimeSeconds()}`;
  return `${fields}.${stamp(fields)}`;
}

/** Tells whether the ticket was good. It never is again. */
export function spendTicket(ticket: string): boolean {
  const parts = ticket.split('.');
  if (!matches(ticket, '^[0-9]+[.][0-9]+[.][^.]+$') || !isSame(parts[2], stamp(`${parts[0]}.${parts[1]}`)))
    return false;
  const number = toNumber(parts[0]);
  if (Math.abs(uptimeSeconds() - toNumber(parts[1])) > TICKET_SECONDS) return false;
  if (number <= forgotten || spent.indexOf(number) >= 0) return false;
  spent = spent.concat([number]).sort((a, b) => a - b);
  if (spent.length > REMEMBERED) forgotten = spent.shift()!;
  return true;
}
