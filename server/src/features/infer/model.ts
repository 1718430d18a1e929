/** What the documents show of each element. It grows with their variety, not with their size. */
import { remembered } from "../navigation/graph";
import type { ExpandedName } from "./names";
import { ValueTypes } from "./value-types";

export interface AttributeUse {
  /** How many elements have it written out. */
  count: number;
  readonly values: ValueTypes;
}

/** The elements of one name in one type; or, if global, all that are roots or stand in another namespace's type. */
export class Declaration {
  /** Those without children. If others have some, these join them in the end. */
  readonly leaves: Shape;
  /** Undefined for a simple type, which `leaves` then gives. */
  type: Shape | ExpandedName | undefined;
  isNillable = false;

  /** @param home the namespace of the schema file that has it */
  constructor(
    readonly name: ExpandedName,
    readonly home: string,
    readonly isGlobal: boolean,
  ) {
    this.leaves = new Shape(home, name.local);
  }
}

export interface Child {
  readonly index: number;
  readonly declaration: Declaration;
  /** It follows itself somewhere. */
  repeats: boolean;
}

/** The elements that are to share a complex type. */
export class Shape {
  count = 0;
  readonly attributes = new Map<ExpandedName, AttributeUse>();
  readonly children = new Map<ExpandedName, Child>();
  /** The orders in which children were seen, as indexes, with each run of one name as one. By their `join`. */
  readonly orders = new Map<string, readonly number[]>();
  /** Of the elements without children. */
  readonly values = new ValueTypes();
  text: "none" | "space" | "words" = "none";
  /** The name that `xsi:type` gives it. Others are named after `label`. */
  name: ExpandedName | undefined;
  base: Shape | undefined;
  isAbstract = false;
  /** It stands for xs:anyType, which checks what it holds against the global declarations. */
  isOpen = false;

  constructor(
    readonly home: string,
    readonly label: string,
  ) {}

  attribute(name: ExpandedName): AttributeUse {
    return remembered(this.attributes, name, () => ({ count: 0, values: new ValueTypes() }));
  }

  noteText(text: Shape["text"]): void {
    if (text === "words" || this.text === "none") this.text = text;
  }

  /** Takes in a shape without children. */
  merge(leaves: Shape): void {
    this.count += leaves.count;
    for (const [name, { count, values }] of leaves.attributes) {
      this.attribute(name).count += count;
      this.attribute(name).values.merge(values);
    }
    for (const [key, order] of leaves.orders) this.orders.set(key, order);
    this.values.merge(leaves.values);
    this.noteText(leaves.text);
  }
}

export interface Model {
  readonly elements: ReadonlyMap<ExpandedName, Declaration>;
  /** Those in a namespace, which are all global. */
  readonly attributes: ReadonlyMap<ExpandedName, ValueTypes>;
  /** In the order in which they were met. */
  readonly types: readonly Shape[];
  /** An `xml:` attribute has a value that its well-known type refuses, such as `en_US`. */
  readonly hasOddXmlAttribute: boolean;
}
