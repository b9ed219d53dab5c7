# uhttp is written for a board's MicroPython. The desktop build binds only to a resolved address, and has only poll.
import select
import socket
import sys
import uhttp.server


class Sockets:
    def socket(self):
        return self

    def setsockopt(self, *option):
        self.listener = socket.socket()
        self.listener.setsockopt(*option)

    def bind(self, address):
        self.listener.bind(socket.getaddrinfo(*address)[0][-1])

    def listen(self, backlog):
        self.listener.listen(backlog)

    def __getattr__(self, name):
        return getattr(socket, name)


class Select:
    def select(self, readers, writers, _, timeout):
        poll = select.poll()
        for each in readers:
            poll.register(each, select.POLLIN)
        for each in writers:
            poll.register(each, select.POLLIN | select.POLLOUT)
        ready = poll.poll(int(timeout * 1000))
        return (
            [each for each, event in ready if event != select.POLLOUT],
            [each for each, event in ready if event & select.POLLOUT],
            [],
        )


sockets = uhttp.server._socket = Sockets()
uhttp.server._select = Select()
server = uhttp.server.HttpServer(address='127.0.0.1', port=int(sys.argv[1]))
server._socket = sockets.listener
while True:
    client = server.wait()
    if client and client.path.startswith('/hello/'):
        client.respond({'hello': client.path[7:]})
    elif client:
        client.respond('Not found', status=404)
