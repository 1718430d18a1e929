import { STATUS_CODES } from "node:http";
import { gunzipSync } from "node:zlib";
import type { Limits } from "../../../syntax/limits";
import { canonicalUri, isRemote } from "../../locations";
import type { ProxyOptions } from "../../options";
import type { Download, Environment } from "../cache";
import { errorCode } from "../file-errors";
import { CUT_OFF, whyNotGrammar } from "./content";
import { type HttpReply, type Network, systemNetwork } from "./network";
import { proxyFor } from "./proxy";
import { checkedRoute } from "./route";

export interface DownloadOptions extends ProxyOptions {
  readonly limits: Limits;
  readonly environment: Environment;
  readonly network?: Partial<Network>;
}

const MAX_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];
const MEGABYTE = 1024 * 1024;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

const CAUSES = new Map([
  ["ENOTFOUND", "the host's name is not known"],
  ["EAI_AGAIN", "the host's name could not be looked up"],
  ["ECONNREFUSED", "the connection was refused"],
  ["ENETUNREACH", "the network cannot be reached"],
  ["EHOSTUNREACH", "the host cannot be reached"],
  ["ETIMEDOUT", "the host does not answer"],
  ["UND_ERR_CONNECT_TIMEOUT", "the host does not answer"],
  ["ECONNRESET", CUT_OFF],
  ["UND_ERR_SOCKET", CUT_OFF],
  ["UND_ERR_RES_CONTENT_LENGTH_MISMATCH", CUT_OFF],
  ["Z_BUF_ERROR", CUT_OFF],
]);

/** Fetches one grammar. It rejects with an error whose message is a clause to follow "Cannot download URL: ". */
export async function download(url: string, options: DownloadOptions): Promise<Download> {
  const { downloadSeconds, control } = options.limits;
  const ended = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_resolve, reject) => {
    const tooSlow = new Error(`it took longer than ${downloadSeconds} s (${control("downloadSeconds")})`);
    timer = setTimeout(reject, Math.min(downloadSeconds * 1000, LONGEST_TIMER_MS), tooSlow);
  });
  try {
    return await Promise.race([followRedirects(new URL(url), options, ended.signal), deadline]);
  } finally {
    clearTimeout(timer);
    ended.abort();
  }
}

/** Each address in a chain of redirects passes the same checks as the first. */
async function followRedirects(first: URL, options: DownloadOptions, signal: AbortSignal): Promise<Download> {
  const { resolve, send } = { ...systemNetwork, ...options.network };
  let url = first;
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const proxy = proxyFor(url, options, options.environment);
    const hop = new AbortController();
    const endHop = (): void => hop.abort();
    signal.addEventListener("abort", endHop);
    try {
      const reply = await send({ url, route: await checkedRoute(url, proxy, resolve), signal: hop.signal });
      if (!REDIRECTS.includes(reply.status)) {
        return { uri: canonicalUri(url.href), content: await readGrammar(reply, options.limits) };
      }
      url = redirectTarget(reply, url);
    } catch (error) {
      const redirected = url === first ? "" : `it redirects to ${url.href}, and `;
      const proxied = proxy === undefined ? "" : ` (through the proxy ${new URL(proxy).host})`;
      throw new Error(redirected + causeOf(error) + proxied, { cause: error });
    } finally {
      signal.removeEventListener("abort", endHop);
      endHop();
    }
  }
  throw new Error(`it redirects more than ${MAX_REDIRECTS} times`);
}

function header(reply: HttpReply, name: string): string {
  return [reply.headers[name]].flat()[0] ?? "";
}

function redirectTarget(reply: HttpReply, from: URL): URL {
  const location = header(reply, "location");
  if (!location || !URL.canParse(location, from.href)) throw new Error("the server redirects without a valid address");
  const target = new URL(location, from);
  if (!isRemote(target.href))
    throw new Error(`the server redirects to ${target.href}, which is not an http(s) address`);
  return target;
}

async function readGrammar(reply: HttpReply, { downloadMegabytes, control }: Limits): Promise<Uint8Array> {
  if (reply.status !== 200) throw new Error(`the server answered ${reply.status} ${STATUS_CODES[reply.status] ?? ""}`);
  const maxBytes = Math.ceil(Math.min(downloadMegabytes, 2047) * MEGABYTE);
  const tooLarge = new Error(`it is larger than ${downloadMegabytes} MB (${control("downloadMegabytes")})`);
  const length = header(reply, "content-length");
  if (Number(length) > maxBytes) throw tooLarge;

  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of reply.body) {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge;
    chunks.push(chunk);
  }
  let body: Uint8Array = Buffer.concat(chunks);
  try {
    if (/gzip/i.test(header(reply, "content-encoding"))) body = gunzipSync(body, { maxOutputLength: maxBytes });
  } catch (error) {
    throw errorCode(error) === "ERR_BUFFER_TOO_LARGE" ? tooLarge : error;
  }
  const isFramed = length !== "" || header(reply, "transfer-encoding") !== "";
  const fault = whyNotGrammar(body, header(reply, "content-type"), isFramed);
  if (fault !== undefined) throw new Error(fault);
  return body;
}

function causeOf(error: unknown): string {
  const message = (error instanceof Error ? error.message : String(error)).trim();
  if (/CERT|SIGNATURE/.test(errorCode(error))) {
    return `the server's certificate is not accepted (${message}; NODE_EXTRA_CA_CERTS adds an authority)`;
  }
  return CAUSES.get(errorCode(error)) ?? message;
}
