import { fileURLToPath } from 'node:url';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const SERVER = process.env.BULC_SERVER_URL ?? 'http://127.0.0.1:3000';

export default {
  root: path('.'),
  logLevel: 'warn',
  // The server puts a new one in its place for each response.
  html: { cspNonce: 'CSP_NONCE' },
  build: {
    outDir: path('../../dist/console'),
    emptyOutDir: true,
    reportCompressedSize: false,
    // "use client" in the libraries means nothing without a server that renders.
    rolldownOptions: { checks: { moduleLevelDirective: false } },
    chunkSizeWarningLimit: 700,
  },
  server: { proxy: { '/api/': SERVER } },
};
