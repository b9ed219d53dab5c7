// Runs beside the interpreter, inside its network namespace. It opens connections there and hands them
// out, and it ends the interpreter when the simulator goes, however that happens.
import { spawn, spawnSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';

// Its console's input thread is written as an interrupt handler, with no lock. Given a second CPU to run
// on beside the interpreter, it garbles input now and then.
const currentCpu = () => readFileSync('/proc/self/stat', 'utf8').split(') ')[1].split(' ')[36];
const pinning = spawnSync('taskset', ['--version']).status === 0 ? ['taskset', '-c', currentCpu()] : [];
const [program, ...args] = [...pinning, process.argv[2]];

const interpreter = spawn(program, args, { stdio: 'inherit' });
interpreter.on('exit', () => process.exit());
const end = () => interpreter.kill('SIGKILL');
process.on('disconnect', end).on('SIGTERM', end);
// Node never reports a disconnect that comes while a socket is being handed over.
setInterval(() => process.connected || end(), 250);
// Ctrl-C reaches the whole process group, and the simulator decides what it means.
process.on('SIGINT', () => {});

process.on('message', ({ id, port, datagram, isDoor }, peer) => {
  if (isDoor) leadTo(id, peer);
  else if (datagram === undefined) open(id, port);
  else ask(id, port, datagram);
});

/** Answers with a port whose one connection is joined to this one from outside. */
function leadTo(id, peer) {
  if (!peer) return process.send({ id, answer: 1 });
  const door = createServer({ noDelay: true }, (inner) => {
    door.close();
    peer.pipe(inner).pipe(peer);
    inner.on('error', () => {}).on('close', () => peer.destroy());
    if (peer.destroyed) inner.end();
    peer.on('close', () => inner.end());
  });
  peer.on('error', () => {});
  door.listen(0, '127.0.0.1', () => process.send({ id, answer: door.address().port }));
}

function open(id, port) {
  const socket = connect({ port, host: '127.0.0.1', noDelay: true }).pause();
  socket.on('connect', () => process.send({ id }, socket));
  socket.on('error', () => process.send({ id }));
}

function ask(id, port, datagram) {
  const socket = createSocket('udp4');
  const finish = (answer) => {
    clearTimeout(deadline);
    socket.close();
    process.send({ id, answer: answer?.toString('latin1') });
  };
  const deadline = setTimeout(finish, 3000);
  socket.on('message', finish).send(Buffer.from(datagram, 'latin1'), port, '127.0.0.1');
}
