// Many more middlewares than a board has stack for, were each to run the next.
import { serve, type Middleware } from 'pinroute';

const COUNT = 200;
let passed = 0;
const steps: Middleware[] = [];
for (let index = 0; index < COUNT; index++) {
  steps.push((_req, _res, next) => {
    passed++;
    next();
  });
}

serve({ use: steps, routes: { 'GET /': () => passed } });
