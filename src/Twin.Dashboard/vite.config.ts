import { defineConfig } from "vite";

// `npm run dev` serves the page with live reload, against a twin on its default address.
const twin = { target: "http://127.0.0.1:5080", ws: true, changeOrigin: false };

export default defineConfig({
  base: "./",
  build: { chunkSizeWarningLimit: 2000 },
  worker: { format: "es" },
  server: { host: "127.0.0.1", proxy: { "/api": twin, "/hubs": twin } },
});
