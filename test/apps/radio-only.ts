import { wifi } from 'pinroute/wifi';

// With no server, no timer runs but the radio's, and a month passes quickly.
wifi();
