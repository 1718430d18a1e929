/** Decides how a URL is reached, and refuses link-local addresses, where cloud machines keep their credentials. */
import { BlockList, isIP } from "node:net";
import { setTimeout as delay } from "node:timers/promises";
import type { HttpRequest, Network } from "./network";
import { familyOf, hostOf } from "./proxy";

/** Behind a proxy, outside names often do not resolve, or only after a long wait. */
const PROXIED_LOOKUP_MS = 2000;

const LINK_LOCAL = new BlockList();
// An IPv4 rule also covers the address's ::ffff: form.
LINK_LOCAL.addSubnet("169.254.0.0", 16, "ipv4");
LINK_LOCAL.addSubnet("fe80::", 10, "ipv6");
// The same IPv4 range behind NAT64 (RFC 6052).
LINK_LOCAL.addSubnet("64:ff9b::a9fe:0", 112, "ipv6");

export async function checkedRoute(
  url: URL,
  proxy: string | undefined,
  resolve: Network["resolve"],
): Promise<HttpRequest["route"]> {
  const host = hostOf(url);
  let addresses: string[];
  if (isIP(host) !== 0) addresses = [host];
  else if (proxy === undefined) addresses = await resolve(host);
  else addresses = await Promise.race([resolve(host).catch(() => []), delay(PROXIED_LOOKUP_MS, [], { ref: false })]);

  const refused = addresses.find((address) => LINK_LOCAL.check(address.replace(/%.*/, ""), familyOf(address)));
  if (refused !== undefined) {
    const subject = refused === host ? host : `${host} is at ${refused}, which`;
    throw new Error(`${subject} is a link-local address, and those are refused`);
  }
  return proxy === undefined ? { addresses } : { proxy };
}
