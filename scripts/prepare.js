import { copyTools } from './flash/espruino-tools.js';

copyTools();
