import { serve } from 'pinroute';
import { getCookie, setCookie } from 'pinroute/cookies';
import { form } from 'pinroute/form';
import { html } from 'pinroute/html';
import { queryValues } from 'pinroute/query';
import { redirect } from 'pinroute/redirect';
import { sessions } from 'pinroute/session';

const session = sessions<{ name: string }>();

serve({
  routes: {
    'GET /': (req) =>
      html`<body class="${getCookie(req, 'theme')}">
        <h1>Hello, ${session.read(req)?.name ?? 'stranger'}</h1>
        <form method="post" action="/sign"><input name="name" /><button>Sign</button></form>
      </body>`,
    'POST /sign': (req, res) => {
      session.write(res, { name: (form(req).get('name') ?? '').slice(0, 40) });
      redirect(res, '/');
    },
    'POST /theme': (req, res) => {
      const { to, days } = queryValues(req, {
        to: { type: 'string', oneOf: ['light', 'dark'] },
        days: { type: 'int', min: 1, max: 365, default: 30 },
      });
      setCookie(res, 'theme', to, { maxAge: days * 86400 });
      redirect(res, '/');
    },
  },
});
