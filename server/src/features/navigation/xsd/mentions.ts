/** The names that one XSD file defines and uses. It is read from the tree, so that a file with errors has them too. */
import { XSD_NAMESPACE } from "../../../datatypes/builtins";
import type { Space as GlobalSpace } from "../../../schema/xsd/documents/definitions";
import { holdsAnything } from "../../../schema/xsd/documents/vocabulary";
import { Kind, type NodeId, NONE } from "../../../syntax/tree/node";
import type { Tree } from "../../../syntax/tree/tree";
import { append } from "../graph";
import { attributeText, Passage, splitName, type Word } from "../passage";
import { hasValuesOf } from "./value-types";

export type Space = GlobalSpace | "key";

export interface Mention {
  readonly file: Tree;
  /** The element that has it in an attribute. */
  readonly node: NodeId;
  /** A `local` declaration has no name outside its type. A `step` stands in the path of a selector or a field. */
  readonly role: "global" | "redefinition" | "local" | "reference" | "step";
  readonly space: Space;
  /** The local part of the name. */
  readonly word: Word;
  /** Undefined for the target namespace, which a chameleon takes from the file that includes it. */
  readonly uri: string | undefined;
}

export interface Path {
  readonly isDeep: boolean;
  /** Undefined for a wildcard. */
  readonly steps: (Mention | undefined)[];
}

const SPACES = new Map<string, Space>([
  ...(["element", "attribute", "group", "attributeGroup", "notation"] as const).map((kind) => [kind, kind] as const),
  ...["simpleType", "complexType"].map((kind) => [kind, "type"] as const),
  ...["key", "unique", "keyref"].map((kind) => [kind, "key"] as const),
]);

const REFERENCES = new Map<string, Space>([
  ...["type", "base", "itemType", "memberTypes"].map((attribute) => [attribute, "type"] as const),
  ["substitutionGroup", "element"],
  ["refer", "key"],
  ["defaultAttributes", "attributeGroup"],
]);

export function isSchemaElement(tree: Tree, node: NodeId, local = tree.name(node).local): boolean {
  return tree.kind(node) === Kind.Element && tree.name(node).uri === XSD_NAMESPACE && tree.name(node).local === local;
}

export class XsdFile {
  readonly namespace: string;
  /** By the local name. */
  readonly named = new Map<string, Mention[]>();
  /** By the element that has them, in the order of the text. */
  readonly held = new Map<NodeId, Mention[]>();
  /** By selector or field. */
  readonly paths = new Map<NodeId, Path[]>();
  private readonly rootPrefixes: ReadonlyMap<string, string>;
  private readonly hasInnerPrefixes: boolean;

  /** @param root the `schema` element */
  constructor(
    readonly tree: Tree,
    readonly root: NodeId,
  ) {
    this.namespace = attributeText(tree, root, "targetNamespace") ?? "";
    this.rootPrefixes = tree.namespacesInScope(root);
    const end = tree.after(root);
    this.hasInnerPrefixes = tree.kinds.subarray(tree.afterAttributes(root), end).includes(Kind.NamespaceDeclaration);
    for (let node = root; node < end;) {
      if (!isSchemaElement(tree, node) || holdsAnything(tree.name(node).local)) node = tree.after(node);
      else this.read(node++);
    }
  }

  private read(node: NodeId): void {
    const { tree } = this;
    const kind = tree.name(node).local;
    for (const attribute of tree.attributes(node)) {
      const name = tree.name(attribute).qualified;
      const value = (): Passage => Passage.ofValue(tree, attribute);
      const space = this.spaceReferredTo(node, name);
      if (space) for (const word of value().words(/(?<!\S)[^\s#]\S*/g)) this.addReference(node, space, word);
      else if (name === "name" && SPACES.has(kind)) this.addDefinition(node, SPACES.get(kind)!, value().words().at(0));
      else if (name === "xpath")
        this.paths.set(
          node,
          value()
            .words(/[^|]+/g)
            .map((path) => this.readPath(node, path)),
        );
    }
  }

  private spaceReferredTo(node: NodeId, attribute: string): Space | undefined {
    const { tree } = this;
    const kind = tree.name(node).local;
    if (attribute === "ref") return SPACES.get(kind);
    if (attribute === "notQName") return kind === "any" ? "element" : "attribute";
    if (attribute !== "value" || kind !== "enumeration") return REFERENCES.get(attribute);
    return hasValuesOf(tree, node, ["NOTATION"]) ? "notation" : undefined;
  }

  private addDefinition(node: NodeId, space: Space, word: Word | undefined): void {
    if (!word) return;
    const { tree, root } = this;
    const parent = tree.parent(node);
    if (parent === root || space === "key") this.add(node, "global", space, word, undefined);
    else if (/^(redefine|override)$/.test(tree.name(parent).local))
      this.add(node, "redefinition", space, word, undefined);
    else {
      const form = attributeText(tree, node, "form") ?? attributeText(tree, root, `${space}FormDefault`);
      const uri = attributeText(tree, node, "targetNamespace") ?? (form === "qualified" ? undefined : "");
      this.add(node, "local", space, word, uri);
    }
  }

  private addReference(node: NodeId, space: Space, word: Word): void {
    const { prefix, local } = splitName(word);
    const uri = this.prefixesAt(node).get(prefix?.text ?? "");
    if (prefix && uri === undefined) return;
    // §4.2.3: in a file without a target namespace, no namespace means that of the file that includes it.
    this.add(node, "reference", space, local, uri ?? (this.namespace === "" ? undefined : ""));
  }

  private readPath(node: NodeId, path: Word): Path {
    const steps = new Passage(path).words(/[^/]+/g).filter(({ text }) => !/^\s*\.?\s*$/.test(text));
    return { isDeep: /^\s*\.\s*\/\//.test(path.text), steps: steps.map((step) => this.readStep(node, step)) };
  }

  private readStep(node: NodeId, step: Word): Mention | undefined {
    const name = new Passage(step).words(/(?:[^\s@:]+:)?[^\s@:]+(?=\s*$)/g).at(0);
    if (!name || name.text.endsWith("*")) return undefined;
    const space = /^\s*(@|attribute\s*::)/.test(step.text) ? "attribute" : "element";
    const { prefix, local } = splitName(name);
    if (prefix) return this.add(node, "step", space, local, this.prefixesAt(node).get(prefix.text) ?? prefix.text);
    return this.add(node, "step", space, local, space === "attribute" ? "" : this.pathNamespace(node));
  }

  /** XSD 1.1 part 1 §3.13.2. */
  private pathNamespace(node: NodeId): string | undefined {
    const [own, inherited] = [node, this.root].map((holder) =>
      attributeText(this.tree, holder, "xpathDefaultNamespace"),
    );
    const text = own ?? inherited ?? "##local";
    if (text === "##defaultNamespace") return this.prefixesAt(node).get("") ?? "";
    return text === "##targetNamespace" ? undefined : text.replace("##local", "");
  }

  private prefixesAt(node: NodeId): ReadonlyMap<string, string> {
    return this.hasInnerPrefixes ? this.tree.namespacesInScope(node) : this.rootPrefixes;
  }

  private add(node: NodeId, role: Mention["role"], space: Space, word: Word, uri: string | undefined): Mention {
    const mention = { file: this.tree, node, role, space, word, uri };
    append(this.named, word.text, mention);
    append(this.held, node, mention);
    return mention;
  }
}

/** Nothing for a file that is no schema. */
export function readXsdFile(tree: Tree): XsdFile | undefined {
  return tree.root !== NONE && isSchemaElement(tree, tree.root, "schema") ? new XsdFile(tree, tree.root) : undefined;
}
