/**
 * Starts the command, whose code is in a bundle of its own. Compiling that takes as long as starting Node, so V8's
 * compiled code is kept for the next run. It is kept beside the bundle: whoever can change one can change the other.
 */
import { accessSync, constants, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { Script } from "node:vm";
import { writeFileAtomically } from "../resources/node/write-file";
import type * as Program from "./program";

type ModuleCode = (module: { exports: unknown }, load: (id: string) => unknown, folder: string, file: string) => void;

const BUNDLE = path.join(__dirname, "command.js");
/** Each runs other code, and so has a cache of its own. */
const CACHED_COMMANDS = ["validate", "query", "format", "remove", "edit", "transform"];

/** V8 checks its own version, but of the source only the length. */
function bundleStamp(): Buffer {
  const { size, ctimeMs } = statSync(BUNDLE);
  return Buffer.from(`${process.version} ${process.arch} ${size} ${ctimeMs}\n`);
}

function readCache(file: string, stamp: Buffer): Buffer | undefined {
  try {
    const content = readFileSync(file);
    return stamp.equals(content.subarray(0, stamp.length)) ? content.subarray(stamp.length) : undefined;
  } catch {
    return undefined;
  }
}

function writeCache(file: string, stamp: Buffer, script: Script): void {
  try {
    accessSync(__dirname, constants.W_OK);
    writeFileAtomically(file, Buffer.concat([stamp, script.createCachedData()]));
  } catch {
    // A read-only installation just starts more slowly.
  }
}

/** Few runs use these, and loading them takes a tenth of a short one. */
const SELDOM_USED = ["node:child_process", "node:crypto"];

function load(id: string): unknown {
  if (!SELDOM_USED.includes(id)) return module.require(id);
  return new Proxy({}, { get: (_, name) => (module.require(id) as Record<string | symbol, unknown>)[name] });
}

function loadProgram(command: string | undefined): typeof Program {
  const stamp = bundleStamp();
  const source = readFileSync(BUNDLE, "latin1");
  // A build may replace the bundle at any moment, and code from another source must never be run.
  const cache = command && stamp.equals(bundleStamp()) ? path.join(__dirname, `.${command}.cache`) : undefined;
  const cachedData = cache === undefined ? undefined : readCache(cache, stamp);
  const script = new Script(`(function (module, require, __dirname, __filename) {${source}\n})`, {
    filename: BUNDLE,
    cachedData,
  });
  if (cache && (!cachedData || script.cachedDataRejected)) process.once("exit", () => writeCache(cache, stamp, script));
  const loaded = { exports: {} };
  (script.runInThisContext() as ModuleCode)(loaded, load, __dirname, BUNDLE);
  return loaded.exports as typeof Program;
}

const args = process.argv.slice(2);
// The cache holds the functions that its run called, and a run for help calls few.
const wantsHelp = args.some((argument) => ["help", "--help", "-h"].includes(argument));
void loadProgram(wantsHelp ? undefined : args.find((argument) => CACHED_COMMANDS.includes(argument))).run(args);
