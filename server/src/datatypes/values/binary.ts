import type { Order } from "./order";

const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).toUpperCase().padStart(2, "0"));

/** The number of bytes that the text encodes, or undefined if it is not xs:hexBinary. */
export function hexBinaryLength(text: string): number | undefined {
  return text.length % 2 === 0 && !/[^0-9a-fA-F]/.test(text) ? text.length / 2 : undefined;
}

export function parseHexBinary(text: string): Uint8Array | undefined {
  const length = hexBinaryLength(text);
  if (length === undefined) return undefined;
  return new Uint8Array(length).map((_, index) => parseInt(text.slice(2 * index, 2 * index + 2), 16));
}

/** The canonical form, and the equality key of both binary types. */
export function formatHexBinary(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => HEX_PAIRS[byte]).join("");
}

/** The number of bytes that collapsed text encodes, or undefined if it is not xs:base64Binary. */
export function base64BinaryLength(text: string): number | undefined {
  const digits = text.replaceAll(" ", "");
  if (digits.length % 4 !== 0) return undefined;
  const length = (digits.length / 4) * 3;
  const padding = digits.search(/[^A-Za-z0-9+/]/);
  if (padding < 0) return length;
  // The bits that padding leaves over must be zero.
  const padded = padding > 0 && /^(?:[AEIMQUYcgkosw048]=|[AQgw]==)$/.test(digits.slice(padding - 1));
  return padded ? length - (digits.length - padding) : undefined;
}

export function parseBase64Binary(text: string): Uint8Array | undefined {
  const length = base64BinaryLength(text);
  if (length === undefined) return undefined;
  const decoded = atob(text);
  return new Uint8Array(length).map((_, index) => decoded.charCodeAt(index));
}

export function formatBase64Binary(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export function compareBinary(left: Uint8Array, right: Uint8Array): Order {
  const shared = Math.min(left.length, right.length);
  for (let index = 0; index < shared; index++) {
    if (left[index] !== right[index]) return left[index] - right[index];
  }
  return left.length - right.length;
}
