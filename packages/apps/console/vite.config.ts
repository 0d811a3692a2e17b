import { defineConfig } from "vite";

export default defineConfig({
  base: "/console/",
  // The function that serves the page puts a fresh nonce in its place.
  html: { cspNonce: "CSP_NONCE" },
  build: {
    outDir: "../../../dist/console",
    emptyOutDir: true,
    // The content security policy allows no data: address.
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1000,
    rolldownOptions: {
      checks: { pluginTimings: false, moduleLevelDirective: false },
      // React changes less often than the pages do, so a browser keeps it across releases.
      output: { codeSplitting: { groups: [{ name: "react", test: /node_modules[\\/]react(-dom|-router)?[\\/]/ }] } },
    },
  },
  server: { proxy: { "^/(v1/|openapi.json)": "http://127.0.0.1:3000" } },
});
