/** Identity-constraint Satisfied, XSD 1.1 part 1 §3.11.4: gathers the fields of selected elements into keys. */
import type { Span } from "../../../syntax/text/text-buffer";
import type { NodeId } from "../../../syntax/tree/node";
import { quoted } from "../../../xpath/errors";
import type { Fault, KeyConstraint, ValidationContext } from "../../grammar";
import type { IdentityConstraint, PathPoint } from "../components";
import type { XsdName } from "../names";
import type { SeenAttribute } from "./attributes";
import { writtenForm } from "./key-text";
import { passes, type Target } from "./selection";
import { link, nodeWords, type Value } from "./values";

/** In no value's key, as no text holds U+0000. */
const FIELD_SEPARATOR = "\0|";

const tables = new WeakMap<IdentityConstraint, KeyConstraint>();

export function tableOf(constraint: IdentityConstraint): KeyConstraint {
  let table = tables.get(constraint);
  if (!table) {
    const refers = constraint.refers && constraint.refers.kind !== "keyref" ? tableOf(constraint.refers) : undefined;
    const owners = [...constraint.owners, ...(constraint.refers?.owners ?? [])];
    const sharesScopes = owners.length === 2 && owners[0] === owners[1];
    tables.set(
      constraint,
      (table = { refers, sharesScopes, values: valuesOf, fault: (key) => faultOf(constraint, key) }),
    );
  }
  return table;
}

function faultOf({ name, refers, source }: IdentityConstraint, key: string): Fault {
  const related = link(source);
  const value = showKey(key);
  return refers
    ? {
        code: "unknown-key",
        message: `${value} refers to nothing: the key ${refers.name.local} has no such value.`,
        related,
      }
    : {
        code: "duplicate-key",
        message: `${value} is already used, and ${name.local} requires it to be unique.`,
        related,
      };
}

function valuesOf(key: string): string[] {
  return key.split(FIELD_SEPARATOR).map(writtenForm);
}

function showKey(key: string): string {
  const fields = valuesOf(key);
  if (fields.some((field) => field.includes("\0"))) return fields.length > 1 ? "This combination" : "This value";
  return `The ${fields.length > 1 ? "combination" : "value"} ${fields.map((value) => quoted(value)).join(", ")}`;
}

/** The fields of one selected element, as they are found. */
export class Tuple {
  /** Null for a field that has a node but no value. */
  private readonly keys: (string | null | undefined)[] = [];
  private place: Span | undefined;
  private isFaulty = false;

  constructor(private readonly target: Target) {}

  get constraint(): IdentityConstraint {
    return this.target.constraint;
  }

  /** Sets a field. A node with no valid value has an error of its own, or is nil. */
  take(field: number, node: NodeId, value: Value | undefined, context: ValidationContext): void {
    if (this.keys[field] !== undefined) return this.refuse(field, node, "is a second value for", context);
    this.keys[field] = value ? value.type.key(value.text, value.resolvePrefix) : null;
    if (field === 0) this.place = context.place(node, "value");
  }

  /** `fault` stands between the node and the field in the message. */
  refuse(field: number, node: NodeId, fault: string, context: ValidationContext): void {
    if (this.isFaulty) return;
    this.isFaulty = true;
    const { source } = this.constraint.fields[field];
    const message = `${nodeWords(context.tree, node)} ${fault} the field ${source.value("xpath")} of ${this.constraint.name.local}.`;
    context.report(context.place(node, "name"), { code: "invalid-key-field", message, related: link(source) });
  }

  /** `sound` is false when an error may already account for a field that is missing. */
  finish(element: NodeId, sound: boolean, context: ValidationContext): void {
    const { constraint, keys } = this;
    if (this.isFaulty) return;
    for (let field = 0; field < constraint.fields.length; field++) {
      if (typeof keys[field] === "string") continue;
      if (keys[field] === undefined && constraint.kind === "key" && sound) this.reportMissing(field, element, context);
      return;
    }
    const key = keys.length === 1 ? keys[0]! : keys.join(FIELD_SEPARATOR);
    context.keys.add(tableOf(constraint), key, this.place!, this.target.outward);
  }

  private reportMissing(field: number, element: NodeId, context: ValidationContext): void {
    const { source } = this.constraint.fields[field];
    const message = `${nodeWords(context.tree, element)} needs ${source.value("xpath")}, as a field of the key ${this.constraint.name.local}.`;
    context.report(context.place(element, "name"), { code: "missing-key-field", message, related: link(source) });
  }
}

/** How far the paths of one field have come at an element. */
export interface Cursor {
  readonly tuple: Tuple;
  readonly field: number;
  readonly points: readonly PathPoint[];
}

/** The cursors at a child of their element. */
export function advance(cursors: readonly Cursor[], name: XsdName): Cursor[] {
  const next: Cursor[] = [];
  for (const cursor of cursors) {
    const points = cursor.points.filter(({ isDeep }) => isDeep);
    for (const { step } of cursor.points) if (step && passes(step.test, name)) points.push(step.next);
    if (points.length > 0) next.push({ ...cursor, points });
  }
  return next;
}

/** Whether the element at the cursor is the field itself. */
export function isAtField({ points }: Pick<Cursor, "points">): boolean {
  return points.some(({ step, attribute }) => !step && !attribute);
}

export function takeAttributes(
  { tuple, field, points }: Cursor,
  seen: readonly SeenAttribute[],
  context: ValidationContext,
): void {
  for (const { name, node, declaration, value } of seen) {
    if (declaration && isAtAttribute(points, name)) tuple.take(field, node, value, context);
  }
}

export function isAtAttribute(points: readonly PathPoint[], name: XsdName): boolean {
  for (const { attribute } of points) if (attribute && passes(attribute, name)) return true;
  return false;
}
