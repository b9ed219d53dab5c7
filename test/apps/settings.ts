import { serve } from 'pinroute';
import { loadSettings, saveSettings } from '../../firmware/storage/settings';
import { writeFile } from '../../firmware/platform';

const load = () => loadSettings('wifi')?.network?.ssid ?? 'nothing';

serve({
  routes: {
    'GET /load': load,
    'GET /save/:ssid': (req) => {
      saveSettings('wifi', { network: { ssid: req.param('ssid'), password: '' } });
      return 'saved';
    },
    'GET /tear/:name/:bytes': (req) => {
      writeFile(req.param('name'), req.param('bytes').split('~').join(String.fromCharCode(255)));
      return load();
    },
  },
});
