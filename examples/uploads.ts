import { serve } from 'pinroute';
import { deleteFile, listFiles, sendFile, toFile } from 'pinroute/files';
import { toForm } from 'pinroute/form';
import { receive, upload } from 'pinroute/upload';

const large = upload({ limit: 250_000 });

serve({
  routes: {
    'GET /files': () => listFiles(),
    'GET /files/:name': (req, res) => sendFile(req, res, req.param('name')),
    'DELETE /files/:name': (req) => ({ deleted: deleteFile(req.param('name')) }),
    // curl -T photo.jpg http://192.168.4.1/files/
    'PUT /files/:name': [large, (req) => receive(req, toFile(req.param('name')))],
    // curl -F file=@photo.jpg -F tag=cat -F tag=garden http://192.168.4.1/files
    'POST /files': [
      large,
      (req) => receive(req, toForm(req, { file: (part) => toFile(part.filename!), end: (form) => form.all('tag') })),
    ],
  },
});
