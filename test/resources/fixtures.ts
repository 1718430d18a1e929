import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";
import { pathToUri } from "../../server/src/resources/node/paths";
import { type ResourceOptions, Resources } from "../../server/src/resources/node/resources";
import { LoadError, type Loader, type ResourceRequest } from "../../server/src/syntax/loader";

/** A temporary folder with these files. `work/` in it is the workspace, and `work/doc.xml` the document. */
export function sandbox(files: Record<string, string> = {}) {
  const root = realpathSync.native(mkdtempSync(path.join(tmpdir(), "xylem-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const at = (name: string) => path.join(root, name);
  const uri = (name: string) => pathToUri(at(name));
  for (const [name, content] of Object.entries({ "work/doc.xml": "<a/>", ...files })) {
    mkdirSync(path.dirname(at(name)), { recursive: true });
    writeFileSync(at(name), content);
  }

  function open(options: Partial<ResourceOptions> = {}) {
    const base = uri("work/doc.xml");
    const defaults = { door: "command", folders: [at("work")], cacheFolder: at("cache"), environment: {} } as const;
    const resources = new Resources({ ...defaults, ...options });
    const loader = resources.loaderFor(base);
    const read = (location: string | undefined, more: Partial<ResourceRequest> = {}) =>
      outcome(loader, { location, base, purpose: "grammar", ...more });
    const fetch = (location: string, more: Partial<ResourceRequest> = {}) =>
      resources.complete(() => read(location, more));
    return { resources, loader, base, read, fetch };
  }
  return { root, at, uri, open };
}

/** The file's text, or `reason: message`. */
export function outcome(loader: Loader, request: ResourceRequest): string {
  try {
    return Buffer.from(loader.load(request).content).toString();
  } catch (error) {
    if (error instanceof LoadError) return `${error.reason}: ${error.message}`;
    throw error;
  }
}

export function catalog(entries: string, attributes = ""): string {
  return `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog" ${attributes}>${entries}</catalog>`;
}

/** A server on loopback, for the length of one test. */
export async function serve(listener: RequestListener) {
  const requests: string[] = [];
  const server: Server = createServer((request, response) => {
    requests.push(request.url!);
    listener(request, response);
  });
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  const stop = () => new Promise((closed) => server.close(closed).closeAllConnections());
  onTestFinished(async () => void (await stop()));
  const { port } = server.address() as AddressInfo;
  return { origin: `http://127.0.0.1:${port}`, port, requests, server, stop };
}
