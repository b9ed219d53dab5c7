# The stock firmware's switch on uhttp: Host, Origin and password are checked. A variable stands in for the pin.
import json
import re
import select
import socket
import sys
import uhttp.server

PORT, PASSWORD, TOKEN = sys.argv[1:]
ADDRESS = re.compile('^[0-9.:]+$')

led = {'pin': 2, 'name': 'led', 'mode': 'output', 'value': 0}


# uhttp is written for a board's MicroPython. The desktop build binds only to a resolved address, and has only poll.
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


def answer(client):
    if not ADDRESS.match(client.host):
        return {'error': 'unknown Host'}, 403
    if client.method != 'GET' and client.headers.get('origin') not in (None, 'http://' + client.host):
        return {'error': 'another site'}, 403
    if client.headers.get('authorization') != 'Bearer ' + PASSWORD and client.cookies.get('pinroute') != TOKEN:
        return {'error': 'no password'}, 401
    parts = client.path.split('/')
    if len(parts) < 3 or parts[1] != 'gpio' or parts[2] not in ('led', '2'):
        return {'error': 'no pin'}, 404
    if client.method == 'POST' and parts[3:] == ['toggle']:
        led['value'] ^= 1
    elif client.method == 'PUT':
        # The page sends its JSON as text/plain, which uhttp hands over as bytes.
        value = json.loads(client.data).get('value')
        if value not in (0, 1):
            return {'error': 'bad value'}, 400
        led['value'] = value
    return led, 200


sockets = uhttp.server._socket = Sockets()
uhttp.server._select = Select()
server = uhttp.server.HttpServer(address='127.0.0.1', port=int(PORT))
server._socket = sockets.listener
while True:
    client = server.wait()
    if client:
        client.respond(*answer(client))
