/** Bundles the extension, the server, the command and the library into dist/. Silent on success. */
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import { build, type Plugin } from "esbuild";
import { aliases, type Bundle, entryBundles, separateBundles } from "./build/bundles";
import { LIBRARY_TYPES, libraryBundle, libraryTypes } from "./build/library";
import { thirdPartyNotices } from "./build/notices";
import { projectRoot, runScript } from "./project";

const DIST = path.join(projectRoot, "dist");
const SHEBANG = "#!/usr/bin/env node\n";
const SEPARATE = [...separateBundles, libraryBundle];

/** One spelling for all the ways to import a module: a package's name, or an absolute path without its extension. */
function moduleId(specifier: string, folder: string): string {
  return specifier.startsWith(".") ? path.resolve(folder, specifier).replace(/\.[jt]s$/, "") : specifier;
}

/** Points imports of a separate bundle's entry at its file in dist/. */
function linkSeparateBundles(current: Bundle): Plugin {
  const others = SEPARATE.filter((bundle) => bundle !== current);
  const outputs = new Map(others.map(({ entry, output }) => [moduleId(entry, projectRoot), output]));
  // Every import that passes the filter is a round trip from esbuild's process to this one.
  const filter = new RegExp([...outputs.keys()].map((id) => path.basename(id)).join("|"));
  return {
    name: "separate-bundles",
    setup(bundler) {
      bundler.onResolve({ filter }, (request) => {
        const output = outputs.get(moduleId(request.path, request.resolveDir));
        return output === undefined ? undefined : { path: `./${output}`, external: true };
      });
    },
  };
}

/** Replaces a file in one step, so that a program which starts meanwhile never reads half of it. */
function publish(name: string, contents: string | Uint8Array, mode = 0o644): void {
  const temporary = path.join(DIST, `.${name}.${process.pid}.tmp`);
  writeFileSync(temporary, contents, { mode });
  renameSync(temporary, path.join(DIST, name));
}

/** Returns the files whose code is in the bundle. */
async function buildBundle(bundle: Bundle): Promise<string[]> {
  const inBrowser = bundle.kind === "browser";
  const { outputFiles, metafile } = await build({
    absWorkingDir: projectRoot,
    entryPoints: [bundle.entry],
    outfile: path.join(DIST, bundle.output),
    bundle: true,
    platform: inBrowser ? "browser" : "node",
    format: inBrowser ? "iife" : "cjs",
    target: inBrowser ? "es2022" : "node20",
    external: ["vscode"],
    alias: aliases,
    plugins: inBrowser ? [] : [linkSeparateBundles(bundle)],
    // import() becomes require(), which spares starting Node's ES module loader.
    supported: { "dynamic-import": false },
    // Names are kept and lines stay short, so that a stack trace can be read.
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: "none",
    metafile: true,
    write: false,
    logLevel: "warning",
  });
  for (const asset of bundle.assets ?? []) publish(path.basename(asset), readFileSync(require.resolve(asset)));
  // The command reads its bundle as Latin-1, which is far quicker. esbuild escapes all but regular expressions.
  const code = outputFiles[0].text.replace(
    /[\u0080-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  if (bundle.kind === "command") publish(bundle.output, code.startsWith("#!") ? code : SHEBANG + code, 0o755);
  else publish(bundle.output, code);
  return Object.values(metafile.outputs)
    .flatMap((output) => Object.entries(output.inputs))
    .filter(([, input]) => input.bytesInOutput > 0)
    .map(([file]) => file);
}

runScript(async () => {
  mkdirSync(DIST, { recursive: true });
  const builds = [...entryBundles, ...SEPARATE].map(buildBundle);
  // One broken bundle does not hold back the others.
  await Promise.allSettled(builds);
  publish("THIRD-PARTY-NOTICES.txt", thirdPartyNotices((await Promise.all(builds)).flat()));
  const types = await libraryTypes(path.join(DIST, LIBRARY_TYPES));
  if (types !== undefined) publish(LIBRARY_TYPES, types);
});
