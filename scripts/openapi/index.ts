/** An app's routes as an OpenAPI 3.1 document. */
import { basename, resolve } from 'node:path';
import type { Board } from '../boards';
import { manifest, ownPath } from '../paths';
import { json, type Route } from './parts';
import { findRoutes } from './routes';

const METHODS = ['get', 'put', 'post', 'delete', 'patch'];
const TYPES: Record<string, string> = { '': 'string', '<int>': 'integer', '<float>': 'number' };
const ERROR = json({ type: 'object', properties: { error: { type: 'string' } }, required: ['error'] });

interface Parameter {
  name: string;
  type: string;
}

export function describeApp(
  app: string | undefined,
  board: Board,
  hostname: string | undefined,
): { document: object; warnings: string[] } {
  const onBoard = (part: string) => {
    if (part === 'updates' && board.lacks?.update !== undefined) return 'configOnly';
    return part === 'wifi' && !board.radio ? undefined : part;
  };
  const { routes, isGuarded, warnings } = findRoutes(
    app === undefined ? ownPath('firmware/main.ts') : resolve(app),
    onBoard,
  );

  // OpenAPI takes two paths that differ only in their parameters for one, so the first names them for all.
  const paths = new Map<string, { names: string[]; operations: Record<string, object> }>();
  for (const route of routes.toSorted((a, b) => Number(a.key.startsWith('*')) - Number(b.key.startsWith('*')))) {
    const { method, shape, parameters } = readKey(route.key);
    const path =
      paths.get(shape) ?? paths.set(shape, { names: parameters.map(({ name }) => name), operations: {} }).get(shape)!;
    if (path.operations[method])
      warnings.push(`OpenAPI cannot tell "${route.key}" from an earlier route, so it is left out.`);
    const named = parameters.map(({ type }, index) => ({ name: path.names[index], type }));
    for (const each of method === '*' ? METHODS : [method]) path.operations[each] ??= operationFor(route, named);
  }

  const document = {
    openapi: '3.1.0',
    info: {
      title: hostname ?? (app === undefined ? 'pinroute' : basename(app).replace(/\.\w+$/, '')),
      version: manifest.version,
    },
    paths: Object.fromEntries(
      [...paths].map(([shape, { names, operations }]) => [
        shape.replace(/\{\}/g, () => `{${names.shift()}}`),
        operations,
      ]),
    ),
    ...(isGuarded && {
      components: {
        securitySchemes: { password: { type: 'http', scheme: 'bearer', description: "The board's password." } },
      },
      security: [{ password: [] }],
    }),
  };
  return { document, warnings };
}

function readKey(key: string): { method: string; shape: string; parameters: Parameter[] } {
  const [method, ...segments] = key.split('/');
  const parameters: Parameter[] = [];
  const shaped = segments.map((segment) => {
    const [, name, type = ''] = segment === '*' ? ['', 'rest-of-path'] : (/^:(\w+)(<\w+>)?$/.exec(segment) ?? []);
    if (name === undefined) return encodeURIComponent(segment);
    parameters.push({ name, type: TYPES[type] });
    return '{}';
  });
  return { method: method.trim().toLowerCase(), shape: `/${shaped.join('/')}`, parameters };
}

function operationFor({ summary, replies, status, body, query = [] }: Route, parameters: Parameter[]): object {
  const content = (schemas: object) =>
    Object.fromEntries(Object.entries(schemas).map(([type, schema]) => [type, { schema: schema as object }]));
  return {
    summary,
    parameters: [
      ...parameters.map(({ name, type }) => ({ name, in: 'path', required: true, schema: { type } })),
      ...query.map((name) => ({ name, in: 'query', schema: { type: 'string' } })),
    ],
    requestBody: body && { required: true, content: content(body) },
    responses: {
      [status ?? '2XX']: { description: 'Done.', content: replies && content(replies) },
      default: { description: 'Refused, or failed.', content: content(ERROR) },
    },
  };
}
