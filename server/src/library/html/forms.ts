import { asText, refuse } from "../refusals";
import type { TagNode } from "../tag-node";
import { replaceText } from "./links";

/** A lone checkbox is a boolean; a group of checkboxes, a multiple select or a repeated name is an array. */
export type FieldValue = string | boolean | readonly string[] | undefined;

const NOT_DATA = ["submit", "image", "reset", "button", "file"];

function typeOf(control: TagNode): string {
  return control.localName === "input" ? (control.attributes.get("type")?.toLowerCase() ?? "text") : control.localName;
}

/** The things to choose from, if the controls of one name are a choice. */
interface Choice {
  readonly items: readonly TagNode[];
  readonly mark: "checked" | "selected";
  readonly isMultiple: boolean;
}

function choiceOf(controls: readonly TagNode[]): Choice | undefined {
  const boxes = controls.filter((control) => ["checkbox", "radio"].includes(typeOf(control)));
  if (boxes.length > 0) return { items: boxes, mark: "checked", isMultiple: typeOf(boxes[0]) === "checkbox" };
  const [select] = controls;
  if (select.localName !== "select") return undefined;
  return { items: select.xpath(".//*:option").asList(), mark: "selected", isMultiple: select.has("multiple") };
}

function valueOf(control: TagNode): string {
  if (control.localName === "textarea") return control.fullText;
  const value = control.attributes.get("value");
  if (control.localName === "option")
    return value ?? control.fullText.replace(/[ \t\r\n\f]+/g, " ").replace(/^ | $/g, "");
  return value ?? (["checkbox", "radio"].includes(typeOf(control)) ? "on" : "");
}

function isDisabled(control: TagNode): boolean {
  const barrier = "ancestor::*:fieldset[@disabled] except ancestor::*:legend[not(preceding-sibling::*:legend)]/..";
  return control.xpath<boolean>(`exists(@disabled | parent::*:optgroup/@disabled | (${barrier}))`).first!;
}

/** As in a browser, the last mark wins where there can be only one, and a drop-down list starts at its first option. */
function chosen({ items, mark, isMultiple }: Choice): TagNode[] {
  const marked = items.filter((item) => item.has(mark));
  if (isMultiple || marked.length > 0 || mark === "checked") return isMultiple ? marked : marked.slice(-1);
  return items.filter((item) => !isDisabled(item)).slice(0, 1);
}

/** A `<form>`, whose fields are read from the markup and written to it. */
export class Form {
  constructor(readonly node: TagNode) {}

  /** As it is written. */
  get action(): string | undefined {
    return this.node.attributes.get("action");
  }

  /** In upper case. */
  get method(): string {
    return this.node.attributes.get("method")?.toUpperCase() || "GET";
  }

  /** The named inputs, selects and text areas, with those elsewhere that point here by `form="id"`. */
  get inputs(): TagNode[] {
    const named = "*[local-name() = ('input', 'select', 'textarea')][@name != '']";
    const variables = { id: this.node.attributes.get("id") };
    return this.node.xpath(`.//${named}[not(@form)] | //${named}[@form = $id]`, { variables }).asList();
  }

  /** By name. Buttons and file inputs are left out. */
  get fields(): Record<string, FieldValue> {
    return Object.fromEntries(Array.from(this.groups(), ([name, controls]) => [name, read(controls)]));
  }

  /** Sets fields by name. If one is unknown, or is given a value that it does not offer, none is set. */
  fill(values: Readonly<Record<string, FieldValue | number>>): void {
    const groups = this.groups();
    const changes = Object.entries(values).map(([name, value]) => {
      const known = [...groups.keys()].join(", ");
      return prepare(name, groups.get(name) ?? refuse(`The form has no field "${name}". It has: ${known}.`), value);
    });
    for (const change of changes) change();
  }

  /** The pairs that a browser would submit, in order. `new URLSearchParams()` takes them. */
  formValues(): [string, string][] {
    return this.inputs.flatMap((control) => {
      if (NOT_DATA.includes(typeOf(control)) || isDisabled(control)) return [];
      const choice = choiceOf([control]);
      const items = choice ? chosen(choice).filter((item) => !isDisabled(item)) : [control];
      return items.map((item): [string, string] => [control.attributes.get("name")!, valueOf(item)]);
    });
  }

  /** @internal */
  private groups(): Map<string, TagNode[]> {
    const groups = new Map<string, TagNode[]>();
    for (const control of this.inputs.filter((each) => !NOT_DATA.includes(typeOf(each)))) {
      const name = control.attributes.get("name")!;
      if (!groups.get(name)?.push(control)) groups.set(name, [control]);
    }
    return groups;
  }
}

function isLoneCheckbox({ items, mark, isMultiple }: Choice): boolean {
  return mark === "checked" && isMultiple && items.length === 1;
}

function read(controls: readonly TagNode[]): FieldValue {
  const choice = choiceOf(controls);
  const values = (choice ? chosen(choice) : controls).map(valueOf);
  if (choice && isLoneCheckbox(choice)) return values.length > 0;
  return (choice ? choice.isMultiple : controls.length > 1) ? values : values.at(0);
}

/** Checks a value, and returns the change that sets it. */
function prepare(name: string, controls: readonly TagNode[], value: FieldValue | number): () => void {
  const choice = choiceOf(controls);
  const given =
    choice && isLoneCheckbox(choice) && typeof value === "boolean"
      ? choice.items.slice(0, Number(value)).map(valueOf)
      : value;
  const texts = [given ?? []].flat().map((each) => asText(each, `The value of ${name}`));
  const room = !choice ? controls.length : choice.isMultiple ? Infinity : 1;
  if (texts.length > room) refuse(`The field "${name}" takes at most ${room} of the ${texts.length} values.`);
  if (!choice) return () => controls.forEach((control, index) => setText(control, texts[index] ?? ""));

  const offered = choice.items.map(valueOf);
  const odd = texts.find((text) => !offered.includes(text));
  if (odd !== undefined) refuse(`The field "${name}" does not offer "${odd}". It offers: ${offered.join(", ")}.`);
  return () =>
    choice.items.forEach(({ attributes }, index) => {
      if (!texts.includes(offered[index])) attributes.delete(choice.mark);
      else if (!attributes.has(choice.mark)) attributes.set(choice.mark, choice.mark);
    });
}

function setText(control: TagNode, text: string): void {
  if (control.localName === "textarea") replaceText(control, text);
  else if (valueOf(control) !== text) control.attributes.set("value", text);
}
