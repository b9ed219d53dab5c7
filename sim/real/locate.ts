import { spawnSync } from 'node:child_process';
import { accessSync, constants } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

/** The real interpreter's path: `ESPRUINO_BIN`, else `espruino-linux` on the PATH. */
export function findEspruino(): string | undefined {
  return findProgram(process.env.ESPRUINO_BIN || 'espruino-linux');
}

/** Takes a path, or a name on the PATH. */
export function findProgram(name: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return (name.includes('/') ? [resolve(name)] : folders.map((folder) => join(folder, name))).find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return true;
    } catch {
      return false;
    }
  });
}

let isolationWorks: boolean | undefined;

/** Small packets and socket buffers, as a board has. Without them, a client that stops reading would go unnoticed for megabytes. */
const SET_UP = `ip link set lo up mtu 1500 || exit
  for way in r w; do echo 4096 8192 8192 > /proc/sys/net/ipv4/tcp_\${way}mem; done 2> /dev/null
  exec "$@"`;

const inNamespace = (command: string[]) => ['unshare', '-rn', 'sh', '-c', SET_UP, 'sh', ...command];

/** Espruino's desktop build listens on every interface, so it is best given a network of its own. */
export function canIsolate(): boolean {
  const [program, ...args] = inNamespace(['true']);
  return (isolationWorks ??= spawnSync(program, args).status === 0);
}

/** A command line that runs `command` with nothing but a loopback of its own, where the system allows that. */
export function isolated(command: string[]): string[] {
  return canIsolate() ? inNamespace(command) : command;
}
