/** Reads settings by type. A value of the wrong type counts as unset. */
import type { SettingLookup } from "./lookup";

/** Gives a value of the right type, or `undefined` for any other. */
export type Reader<T> = (value: unknown) => T | undefined;

/** The first of the keys that has a usable value: ours, then Red Hat's counterpart. */
export function firstSetting<T>(lookup: SettingLookup, read: Reader<T>, ...keys: string[]): T | undefined {
  return keys.map((key) => read(lookup(key))).find((value) => value !== undefined);
}

export const aBoolean: Reader<boolean> = (value) => (typeof value === "boolean" ? value : undefined);

export const aText: Reader<string> = (value) => (typeof value === "string" && value.trim() !== "" ? value : undefined);

export const aPositiveNumber: Reader<number> = (value) => (typeof value === "number" && value > 0 ? value : undefined);

export const aCount: Reader<number> = (value) =>
  typeof value === "number" && Number.isInteger(value) && value >= 0 ? value : undefined;

export const anObject: Reader<Readonly<Record<string, unknown>>> = (value) =>
  typeof value === "object" && value !== null && !Array.isArray(value) ? (value as Record<string, unknown>) : undefined;

export function oneOf<const T>(...choices: T[]): Reader<T> {
  return (value) => choices.find((choice) => choice === value);
}

/** Items of the wrong type are left out. */
export function listOf<T>(read: Reader<T>): Reader<T[]> {
  return (value) => (Array.isArray(value) ? value.map(read).filter((item) => item !== undefined) : undefined);
}
