/** The only code that touches the network. It holds no policy. */
import { lookup } from "node:dns/promises";
import { isIP, type LookupFunction } from "node:net";

export interface HttpRequest {
  readonly url: URL;
  /** The proxy's URL; or else the host's addresses, which have been checked, and are the only ones to connect to. */
  readonly route: { readonly proxy: string } | { readonly addresses: readonly string[] };
  /** Aborted when the reply is no longer wanted, also after it was read. */
  readonly signal: AbortSignal;
}

export interface HttpReply {
  readonly status: number;
  /** By their names in lower case. */
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly body: AsyncIterable<Uint8Array>;
}

export interface Network {
  readonly resolve: (host: string) => Promise<string[]>;
  /** One GET request. Redirects are not followed. */
  readonly send: (request: HttpRequest) => Promise<HttpReply>;
}

const HEADERS = { "user-agent": "Xylem", accept: "application/xml, */*;q=0.8", "accept-encoding": "gzip" };

/** A second DNS query might give another answer than the one that was checked. */
function pinnedTo(addresses: readonly string[]): LookupFunction {
  const all = addresses.map((address) => ({ address, family: isIP(address) }));
  return (_host, options, answer) => {
    if (options.all) answer(null, all);
    else answer(null, all[0].address, all[0].family);
  };
}

export const systemNetwork: Network = {
  async resolve(host) {
    return (await lookup(host, { all: true })).map(({ address }) => address);
  },

  async send({ url, route, signal }) {
    const { Agent, ProxyAgent, request } = await import("undici");
    signal.throwIfAborted();
    // The signal also closes sockets that are still connecting, which would otherwise keep the process alive.
    const socket = { signal, keepAlive: false };
    const dispatcher =
      "proxy" in route
        ? // Many proxies allow CONNECT to port 443 only, so plain http is not tunnelled.
          new ProxyAgent({ uri: route.proxy, proxyTunnel: false, proxyTls: socket, requestTls: socket })
        : new Agent({ connect: { ...socket, lookup: pinnedTo(route.addresses) } });
    signal.addEventListener("abort", () => void dispatcher.destroy());
    const { statusCode, headers, body } = await request(url, { dispatcher, signal, headers: { ...HEADERS } });
    // A body that is dropped unread fails, and nobody else would be listening.
    body.on("error", () => undefined);
    return { status: statusCode, headers, body };
  },
};
