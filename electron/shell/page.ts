/** Serves the page from the bundle, and keeps it from reaching anything else. */
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { app, protocol, session } from 'electron';

const SCHEME = 'app';
const ORIGIN = `${SCHEME}://busproof`;
export const PAGE_URL = `${ORIGIN}/index.html`;

// Monaco and the accessible widgets position themselves with inline styles. Scripts get no such allowance.
const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "font-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
  '.ttf': 'font/ttf',
};

/** Must be called before the app is ready. */
export function confinePages(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

export function servePage(): void {
  const { defaultSession } = session;
  protocol.handle(SCHEME, ({ url }) => respond(url));
  defaultSession.setPermissionRequestHandler((_contents, _permission, decide) => decide(false));
  defaultSession.setPermissionCheckHandler(() => false);
  defaultSession.webRequest.onBeforeRequest(({ url }, decide) => {
    decide({ cancel: ![`${ORIGIN}/`, 'data:', 'devtools:'].some((allowed) => url.startsWith(allowed)) });
  });
  defaultSession.on('will-download', (event) => event.preventDefault());
  // Chromium would download a dictionary for each language.
  defaultSession.setSpellCheckerLanguages([]);
}

async function respond(url: string): Promise<Response> {
  const name = url.slice(ORIGIN.length + 1);
  const type = /^[\w.-]+$/.test(name) ? CONTENT_TYPES[extname(name)] : undefined;
  const body = type && (await readFile(join(__dirname, 'renderer', name)).catch(() => undefined));
  if (!body) return new Response('Not found', { status: 404 });
  return new Response(body, { headers: { 'Content-Type': type, 'Content-Security-Policy': CONTENT_SECURITY_POLICY } });
}
