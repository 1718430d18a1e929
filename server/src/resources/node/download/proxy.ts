import { BlockList, isIP } from "node:net";
import type { ProxyOptions } from "../../options";
import type { Environment } from "../cache";

/** A URL's host name, or its IP address without brackets. */
export function hostOf(url: URL): string {
  return url.hostname.replace(/^\[|\]$/g, "");
}

export function familyOf(address: string): "ipv4" | "ipv6" {
  return isIP(address) === 6 ? "ipv6" : "ipv4";
}

/** The URL of the proxy to use, or `undefined` to connect directly. */
export function proxyFor(url: URL, options: ProxyOptions, environment: Environment): string | undefined {
  const variable = (name: string): string | undefined => environment[name] || environment[name.toUpperCase()];
  const secure = url.protocol === "https:" ? variable("https_proxy") : undefined;
  const proxy = options.proxy || secure || variable("http_proxy") || variable("all_proxy");
  const exceptions = [...(options.noProxy ?? []), ...(variable("no_proxy") ?? "").split(/[\s,]+/)];
  if (!proxy || exceptions.some((exception) => covers(exception.toLowerCase(), url))) return undefined;
  const withScheme = proxy.includes("://") ? proxy : `http://${proxy}`;
  // The value is not quoted, as it may hold a password.
  if (!URL.canParse(withScheme)) throw new Error("the proxy's address is not a valid URL");
  return withScheme;
}

/** An exception is `*`, a domain with its subdomains, an address, either with a port, or a range of addresses. */
function covers(exception: string, url: URL): boolean {
  const host = hostOf(url);
  if (exception === "*" || exception === host) return true;
  const [, network, bits] = /^(.+)\/(\d+)$/.exec(exception) ?? [];
  if (network) return isInRange(host, network, Number(bits));
  const [, name, port] = /^(?:\*?\.)?(.+?)(?::(\d+))?$/.exec(exception) ?? [];
  if (!name || (port && port !== (url.port || (url.protocol === "https:" ? "443" : "80")))) return false;
  return url.hostname === name || url.hostname.endsWith(`.${name}`);
}

function isInRange(host: string, network: string, bits: number): boolean {
  if (isIP(host) === 0 || isIP(network) === 0 || bits > (isIP(network) === 4 ? 32 : 128)) return false;
  const range = new BlockList();
  range.addSubnet(network, bits, familyOf(network));
  return range.check(host, familyOf(host));
}
