import { defineConfig } from 'vite';

// The server knows these files by name. Paths are relative, so that the page works under a proxy's prefix.
export default defineConfig({
  base: './',
  logLevel: 'warn',
  build: {
    outDir: '../dist/page',
    emptyOutDir: true,
    modulePreload: false,
    rolldownOptions: { output: { entryFileNames: 'console/index.js', assetFileNames: 'console/index[extname]' } },
  },
});
