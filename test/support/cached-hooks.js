const builds = new URL('builds.js', import.meta.url).href;
const standIn = `data:text/javascript,export { buildOnce as build } from ${JSON.stringify(builds)}`;

export async function resolve(specifier, context, next) {
  const resolved = await next(specifier, context);
  const isBuild = resolved.url.endsWith('/scripts/build/index.ts') && context.parentURL !== builds;
  return isBuild ? { url: standIn, shortCircuit: true } : resolved;
}
