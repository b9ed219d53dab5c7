// The stock firmware's switch on Espruino's own server, which is written in C: Host, Origin and password are checked.
/* global digitalWrite, PORT, PASSWORD, TOKEN */
var value = 0;

function answer(res, status, data) {
  var body = JSON.stringify(data);
  res.writeHead(status, { 'Content-Type': 'application/json', 'Content-Length': body.length });
  res.end(body);
}

function drive(res, wanted) {
  if (wanted !== 0 && wanted !== 1) return answer(res, 400, { error: 'bad value' });
  digitalWrite(2, (value = wanted));
  answer(res, 200, { pin: 2, name: 'led', mode: 'output', value: value });
}

// eslint-disable-next-line @typescript-eslint/no-require-imports -- Espruino has no import.
require('http')
  .createServer(function (req, res) {
    var headers = req.headers;
    if (!/^[0-9.:]+$/.test(headers.Host)) return answer(res, 403, { error: 'unknown Host' });
    if (req.method !== 'GET' && headers.Origin && headers.Origin !== 'http://' + headers.Host)
      return answer(res, 403, { error: 'another site' });
    if (headers.Authorization !== 'Bearer ' + PASSWORD && headers.Cookie !== 'pinroute=' + TOKEN)
      return answer(res, 401, { error: 'no password' });
    var parts = req.url.split('/');
    if (parts[1] !== 'gpio' || (parts[2] !== 'led' && parts[2] !== '2')) return answer(res, 404, { error: 'no pin' });
    if (req.method === 'GET') return answer(res, 200, { pin: 2, name: 'led', mode: 'output', value: value });
    if (req.method === 'POST' && parts[3] === 'toggle') return drive(res, 1 - value);
    var body = '';
    req.on('data', function (piece) {
      body += piece;
    });
    req.on('end', function () {
      drive(res, JSON.parse(body).value);
    });
  })
  .listen(PORT);
