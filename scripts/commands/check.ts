import { CHECKS, NOWHERE, Skip } from '../check/checks';
import { Probe } from '../check/probe';
import { passwordFrom, urlOf } from '../deploy/remote';
import { manifest } from '../paths';
import { UserError } from '../user-error';

interface Status {
  version?: unknown;
  board?: string;
  uptime?: number;
  memory?: { used: number; total: number };
}

/** The report names no address, network or password, so that it can be posted as it is. */
export async function run(host: string, options: { password?: string; pin?: string }): Promise<void> {
  const probe = new Probe(urlOf(host), passwordFrom(options.password));
  const { status: usual } = await probe.ask(`GET ${NOWHERE}`).catch((error: NodeJS.ErrnoException) => {
    probe.closeAll();
    throw new UserError(
      `No board answers at ${probe.url.host} (${error.code ?? error.message}). Join its network, and check the address.`,
    );
  });
  // Each further try would count against the board's brake on wrong passwords.
  if (usual === 401 || usual === 429)
    throw new UserError(
      probe.password
        ? 'The password is wrong.'
        : 'The board asks for its password. Give --password, or PINROUTE_PASSWORD.',
    );
  if (usual === 403 || usual === 302)
    throw new UserError(
      'The board turns this request away. Use its address or its own name; an app that takes only sealed requests cannot be checked.',
    );

  const before = await statusOf(probe);
  console.log(`\`\`\`\npinroute check ${manifest.version}, on Node ${process.versions.node} and ${process.platform}`);
  console.log(before ? `board: ${describe(before)}\n` : 'board: it has no /status\n');
  const counts = { ok: 0, FAIL: 0, skip: 0 };
  const report = (outcome: keyof typeof counts, name: string, detail: string | void) => {
    counts[outcome]++;
    console.log(`${outcome.padEnd(5)} ${name}${detail ? `: ${detail}` : ''}`);
  };
  for (const [name, check] of Object.entries(CHECKS)) {
    await check({ probe, usual, board: before?.board, pin: options.pin }).then(
      (detail) => report('ok', name, detail),
      (error: NodeJS.ErrnoException) =>
        report(error instanceof Skip ? 'skip' : 'FAIL', name, error.code ?? error.message),
    );
    probe.closeAll();
  }
  const after = before && (await statusOf(probe));
  if (before)
    report(after && after.uptime! >= before.uptime! ? 'ok' : 'FAIL', 'it has kept running', after && describe(after));
  console.log(`\n${counts.ok} passed, ${counts.FAIL} failed, ${counts.skip} skipped\n\`\`\``);
  if (counts.FAIL > 0) process.exitCode = 1;
}

async function statusOf(probe: Probe): Promise<Status | undefined> {
  try {
    const status = JSON.parse((await probe.ask('GET /status')).body) as Status;
    return /^[\w-]+ [\w.-]+$/.test(`${status.board} ${status.version as string}`) && status.uptime !== undefined
      ? status
      : undefined;
  } catch {
    return undefined;
  }
}

function describe({ board, version, uptime, memory }: Status): string {
  return `${board}, pinroute ${version as string}, up ${Number(uptime)} s, memory ${Number(memory?.used)} of ${Number(memory?.total)}`;
}
