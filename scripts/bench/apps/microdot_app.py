# The stock firmware's switch on Microdot: Host, Origin and password are checked. A variable stands in for the pin.
import json
import re
import sys
from microdot import Microdot, abort

PORT, PASSWORD, TOKEN = sys.argv[1:]
ADDRESS = re.compile('^[0-9.:]+$')

app = Microdot()
led = {'pin': 2, 'name': 'led', 'mode': 'output', 'value': 0}


@app.before_request
async def guard(request):
    host = request.headers.get('Host', '')
    if not ADDRESS.match(host):
        return {'error': 'unknown Host'}, 403
    if request.method != 'GET' and request.headers.get('Origin') not in (None, 'http://' + host):
        return {'error': 'another site'}, 403
    if request.headers.get('Authorization') != 'Bearer ' + PASSWORD and request.cookies.get('pinroute') != TOKEN:
        return {'error': 'no password'}, 401


def find(pin):
    if pin not in ('led', '2'):
        abort(404)
    return led


@app.get('/gpio/<pin>')
async def show(request, pin):
    return find(pin)


@app.put('/gpio/<pin>')
async def drive(request, pin):
    output = find(pin)
    # The page sends its JSON as text/plain, which request.json does not read.
    value = json.loads(request.body).get('value')
    if value not in (0, 1):
        return {'error': 'bad value'}, 400
    output['value'] = value
    return output


@app.post('/gpio/<pin>/toggle')
async def toggle(request, pin):
    output = find(pin)
    output['value'] ^= 1
    return output


app.run(host='127.0.0.1', port=int(PORT))
