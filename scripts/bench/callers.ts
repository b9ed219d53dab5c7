/** The requests that the benchmark sends. In each, `#` becomes a number that counts up, and `@` 1 and 0 in turn. */
export const PASSWORD = 'abcd-efgh-jkmn-pqrs';
export const TOKEN = 'k3mn7pqr2stu9vwx4yzb';

const BEARER = `Authorization: Bearer ${PASSWORD}`;
const CURL = ['User-Agent: curl/8.5.0', 'Accept: */*'];
const PHONE = [
  'Connection: keep-alive',
  'Content-Length: 11',
  'User-Agent: Mozilla/5.0 (Linux; Android 10; K) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/131.0.0.0 Mobile Safari/537.36',
  'Content-Type: text/plain;charset=UTF-8',
  'Accept: */*',
  'Origin: http://192.168.1.23',
  'Referer: http://192.168.1.23/',
  'Accept-Encoding: gzip, deflate',
  'Accept-Language: en-US,en;q=0.9',
  `Cookie: pinroute=${TOKEN}`,
];

const head = (line: string, ...fields: string[]) =>
  [`${line} HTTP/1.1`, 'Host: 192.168.1.23', ...fields, '', ''].join('\r\n');

/** For the guarded switch. */
export const CALLERS = {
  'the page': `${head('PUT /gpio/2', ...PHONE)}{"value":@}`,
  'a script': head('POST /gpio/led/toggle', ...CURL, BEARER, 'Connection: close'),
  'a poller': head('GET /gpio/led', ...CURL, BEARER),
  'a new caller': head('POST /gpio/led/toggle', ...CURL, BEARER, 'Connection: close', 'X-Request: #'),
};

/** For `examples/hello.ts`. */
export const ONE_ROUTE = {
  'a new path each time': head('GET /hello/#', ...CURL),
  'a new caller': head('GET /hello/#', ...CURL, 'Connection: close', 'X-Request: #'),
};
