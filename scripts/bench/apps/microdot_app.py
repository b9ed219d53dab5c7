import sys
from microdot import Microdot

app = Microdot()


@app.get('/hello/<name>')
async def hello(request, name):
    return {'hello': name}


app.run(host='127.0.0.1', port=int(sys.argv[1]))
