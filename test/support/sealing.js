// The protocol of docs/reference/sealed.md, written from that page with node:crypto. Its strings are bytes.
import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes } from 'node:crypto';

const bytes = (text) => Buffer.from(text, 'latin1');

function tagOf(key, context, content) {
  const bits = Buffer.alloc(8);
  bits.writeBigUInt64BE(BigInt(context.length * 8));
  return createHmac('sha256', key.subarray(0, 16))
    .update(bytes(context))
    .update(content)
    .update(bits)
    .digest()
    .subarray(0, 16);
}

export function enclose(key, context, text, iv = randomBytes(16)) {
  const cipher = createCipheriv('aes-128-cbc', key.subarray(16, 32), iv);
  const content = Buffer.concat([iv, cipher.update(bytes(text)), cipher.final()]);
  return Buffer.concat([content, tagOf(key, context, content)]).toString('latin1');
}

function open(key, context, envelope) {
  const content = bytes(envelope.slice(0, -16));
  if (!tagOf(key, context, content).equals(bytes(envelope.slice(-16)))) throw new Error('wrong tag');
  const cipher = createDecipheriv('aes-128-cbc', key.subarray(16, 32), content.subarray(0, 16));
  return Buffer.concat([cipher.update(content.subarray(16)), cipher.final()]).toString('latin1');
}

/** The request's bytes, and what opens its reply. */
export function sealRequest(secret, ticket, method, target, text, prove = () => '-') {
  const keys = Buffer.from(hkdfSync('sha256', secret, '', 'pinroute sealed v1', 96));
  const context = [method, target, 'text/plain', ticket, 'nonce'].join('\n');
  const envelope = enclose(keys, context, text);
  const body = text === '' ? '' : envelope;
  const field = `v1 ${ticket} nonce ${text === '' ? btoa(envelope) : '-'} ${prove(`${context}\n${envelope}`)}`;
  return {
    bytes: `${method} ${target} HTTP/1.1\r\nHost: localhost\r\nSealed: ${field}\r\nContent-Type: text/plain\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
    read({ status, headers, body }) {
      const inHeader = headers.sealed.split(' ')[1];
      const type = inHeader === '-' ? headers['content-type'] : '';
      const replyContext = [btoa(envelope.slice(-16)), status, type, headers.location ?? ''].join('\n');
      return `${status} ${open(keys.subarray(48), replyContext, inHeader === '-' ? body : atob(inHeader))}`;
    },
  };
}
