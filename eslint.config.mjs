import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** A layer may import from those before it, never from those after it. */
const layers = [
  "syntax",
  "datatypes",
  "xpath",
  "xslt",
  "resources",
  "schema",
  "format",
  "edit",
  "features",
  "library",
  "lsp",
  "cli",
];

const noNode = { regex: "^node:", message: "Only lsp/, cli/, resources/node/ and library/node/ may use Node." };
const noProtocol = { regex: "^vscode-language", message: "Only lsp/ knows the protocol." };
const noEditor = { regex: "^vscode$", message: "Only client/ may use VS Code." };

function restrict(files, patterns) {
  return { files: [files], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

function layerRules(layer, folder = layer) {
  const later = layers.slice(layers.indexOf(layer) + 1);
  const patterns = [noEditor];
  if (later.length > 0) {
    patterns.push({ regex: `^(\\.\\./)+(${later.join("|")})/`, message: `${layer}/ may not import a later layer.` });
  }
  if (!["lsp", "cli", "resources/node", "library/node"].includes(folder)) patterns.push(noNode);
  if (layer !== "lsp") patterns.push(noProtocol);
  return restrict(`server/src/${folder}/**`, patterns);
}

export default defineConfig(
  { ignores: ["dist", ".cache", ".vscode-test"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { files: ["**/*.mjs"], languageOptions: { globals: { console: "readonly", process: "readonly", URL: "readonly" } } },
  {
    files: ["client/src/**/*.ts", "server/src/**/*.ts", "scripts/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      // Kinds and flags live in typed arrays, so they are read back as plain numbers.
      "@typescript-eslint/no-unsafe-enum-comparison": "off",
      "@typescript-eslint/no-require-imports": ["error", { allow: ["^iconv-lite$", "^parse5$"] }],
      eqeqeq: "error",
    },
  },
  layers.map((layer) => layerRules(layer)),
  layerRules("resources", "resources/node"),
  layerRules("library", "library/node"),
  restrict("client/src/**", [
    { regex: "/server/src/(?!lsp/protocol$)", message: "The client holds no XML logic: ask the server." },
  ]),
);
