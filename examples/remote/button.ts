import { serve } from 'pinroute';
import { client, type ClientError } from 'pinroute/client';
import { gpio, onInput } from 'pinroute/gpio';
import { page } from 'pinroute/page';
import { seal } from 'pinroute/sealed';
import { wifi } from 'pinroute/wifi';

// Flashing relay.ts prints both its address and its key.
const relay = client({ base: 'http://192.168.1.20', use: [seal('replace-this-with-the-key-of-the-relay')] });

serve({ use: [gpio({ button: { pin: 4, mode: 'input', pull: 'up', inverted: true } }), wifi(), page()] });

onInput('button', (value) => {
  if (value === 1) relay.post('/gpio/relay/toggle').catch((error: ClientError) => console.log(error.message));
});
