import { defineConfig } from 'vite';

// The server knows these files by name. Paths are relative, so that the page works under a proxy's prefix.
export default defineConfig({
  base: './',
  logLevel: 'warn',
  build: {
    outDir: '../dist/page',
    emptyOutDir: true,
    // Preact's licence must go with its code.
    license: { fileName: 'LICENSES.md' },
    modulePreload: false,
    rolldownOptions: { output: { entryFileNames: 'console/index.js', assetFileNames: 'console/index[extname]' } },
  },
});
