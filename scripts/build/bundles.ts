/** What dist/ holds. Paths start at the project's root. */

export interface Bundle {
  /** A source file (`./…`) or the name of a package. */
  readonly entry: string;
  /** The file's name in dist/. */
  readonly output: string;
  readonly kind?: "command" | "browser";
  /** Files of packages that the bundle reads from its own folder. */
  readonly assets?: readonly string[];
}

export const entryBundles: readonly Bundle[] = [
  { entry: "./client/src/extension.ts", output: "extension.js" },
  { entry: "./client/webview/table.ts", output: "table.js", kind: "browser" },
  { entry: "./server/src/cli/main.ts", output: "xylem.js", kind: "command" },
  { entry: "./server/src/cli/program.ts", output: "command.js" },
  { entry: "./server/src/lsp/worker/main.ts", output: "worker.js" },
];

/**
 * Bundled once. Where another bundle imports or requires one of these entries, it loads the file in dist/ instead,
 * so a lazy import costs nothing at start-up. Each has its own copy of the source modules that it imports.
 */
export const separateBundles: readonly Bundle[] = [
  { entry: "./server/src/lsp/main.ts", output: "server.js" },
  { entry: "iconv-lite", output: "iconv-lite.js" },
  { entry: "parse5", output: "parse5.js" },
  { entry: "undici", output: "undici.js" },
  { entry: "editorconfig", output: "editorconfig.js", assets: ["@one-ini/wasm/one_ini_bg.wasm"] },
];

/** Packages whose default entry does not work in a CommonJS bundle. */
export const aliases: Readonly<Record<string, string>> = {
  // Its ES module needs import.meta.url.
  tinyglobby: require.resolve("tinyglobby"),
  // Its UMD module hides its require calls from the bundler.
  "jsonc-parser": "jsonc-parser/lib/esm/main.js",
};
