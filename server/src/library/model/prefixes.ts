import type { Scope } from "../../syntax/scope";

let registered: Scope = new Map();

/** A new map after each change. */
export function registeredPrefixes(): Scope {
  return registered;
}

export function registerPrefix(prefix: string, uri: string): void {
  registered = new Map([...registered].filter(([, known]) => known !== uri)).set(prefix, uri);
}

export function registeredPrefix(uri: string): string | undefined {
  for (const [prefix, known] of registered) if (known === uri) return prefix;
  return undefined;
}
