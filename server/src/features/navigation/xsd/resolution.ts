/** Finds the declarations that a name in an XSD file means. */
import { XSD_NAMESPACE } from "../../../datatypes/builtins";
import { DOCUMENT, type NodeId } from "../../../syntax/tree/node";
import { reachable, remembered } from "../graph";
import { isSchemaElement, type Mention, type Path } from "./mentions";
import { hasName, nameOf, type Part, type SchemaSet, type Use } from "./schema-set";

export class Resolution {
  private readonly meanings = new Map<Use, Use[]>();
  private readonly members = new Map<Use, Use[]>();
  private readonly descendants = new Map<Use, Use[]>();

  constructor(private readonly set: SchemaSet) {}

  /** For a reference its declarations; for a declaration those that it redefines or restricts. */
  meaningOf(use: Use): Use[] {
    return remembered(this.meanings, use, () => {
      const { part, mention } = use;
      if (mention.role === "global") return [];
      if (mention.role === "local") return this.restricted(use);
      if (mention.role === "step") return this.selectedBy(use);
      const name = nameOf(use);
      if (name.uri === XSD_NAMESPACE && part.namespace !== XSD_NAMESPACE) return [];
      return this.set.definitions(part, name, (definition) => meansOriginal(mention, definition.mention));
    });
  }

  /** The declarations of the elements and attributes that a declaration, a type or a group holds. */
  membersOf(holder: Use): Use[] {
    return remembered(this.members, holder, () => {
      const members: Use[] = [];
      reachable([holder], ({ part, mention }) => this.gather(part, mention.node, members));
      return members;
    });
  }

  /** The nearest declaration, type or group around a node. */
  holderOf(part: Part, node: NodeId): Use | undefined {
    const { tree, held } = part.file;
    for (let outer = tree.parent(node); outer > DOCUMENT; outer = tree.parent(outer)) {
      const mention = held.get(outer)?.find(({ role, space }) => role !== "reference" && space !== "key");
      if (mention) return this.set.use(part, mention);
    }
    return undefined;
  }

  /** Adds the members that are written in `holder`, and gives the types and groups that bring more. */
  private gather(part: Part, holder: NodeId, members: Use[]): Use[] {
    const { tree, held } = part.file;
    const more: Use[] = [];
    for (let node = holder, end = tree.after(holder); node < end;) {
      const isMember = node > holder && ["element", "attribute"].some((kind) => isSchemaElement(tree, node, kind));
      for (const mention of held.get(node) ?? []) {
        const use = this.set.use(part, mention);
        if (!isMember) {
          // An element without a type has that of the head of its substitution group.
          if (mention.role === "reference" && mention.space !== "key") more.push(...this.meaningOf(use));
        } else if (mention.role === "local") members.push(use);
        else if (mention.space !== "type") members.push(...this.meaningOf(use));
      }
      node = isMember ? tree.after(node) : node + 1;
    }
    return more;
  }

  /** A restriction repeats the declarations of its base by name. */
  private restricted(use: Use): Use[] {
    const { part, mention } = use;
    const { tree, held } = part.file;
    const outer = beyondModelGroups(mention);
    const base = isSchemaElement(tree, outer, "restriction") ? held.get(outer)?.at(0) : undefined;
    const types = base ? this.meaningOf(this.set.use(part, base)) : [];
    return types
      .flatMap((type) => this.membersOf(type))
      .filter((member) => member !== use && hasName(member, nameOf(use)));
  }

  /** Follows a path from the element that has the constraint, and a field's from the end of the selector. */
  private selectedBy({ part, mention }: Use): Use[] {
    const { tree, paths } = part.file;
    const constraint = tree.parent(mention.node);
    const owner = this.holderOf(part, constraint);
    let from = owner ? [owner] : [];
    if (isSchemaElement(tree, mention.node, "field")) {
      const selectors = tree.children(constraint).filter((node) => isSchemaElement(tree, node, "selector"));
      const start = from;
      from = selectors.flatMap((node) => paths.get(node) ?? []).flatMap((path) => this.follow(part, start, path));
    }
    const { isDeep, steps } = paths.get(mention.node)!.find((path) => path.steps.includes(mention))!;
    return this.follow(part, from, { isDeep, steps: steps.slice(0, steps.indexOf(mention) + 1) });
  }

  private follow(part: Part, from: readonly Use[], { isDeep, steps }: Path): Use[] {
    let reached = [...from];
    for (const [index, step] of steps.entries()) {
      const members = reached.flatMap((use) => (isDeep && index === 0 ? this.descendantsOf(use) : this.membersOf(use)));
      const use = step && this.set.use(part, step);
      const name = use && nameOf(use);
      reached = [...new Set(members.filter((member) => (name ? hasName(member, name) : isElement(member))))];
      if (use && reached.length === 0) reached = this.substitutes(use);
    }
    return reached;
  }

  private descendantsOf(element: Use): Use[] {
    return remembered(this.descendants, element, () =>
      reachable(this.membersOf(element), (member) => (isElement(member) ? this.membersOf(member) : [])),
    );
  }

  /** What no content model names may come by a substitution group, a wildcard, or an extension through `xsi:type`. */
  private substitutes(step: Use): Use[] {
    const name = nameOf(step);
    const global = this.set.definitions(step.part, name);
    if (global.length > 0) return global;
    return [...this.set.around(step.part)]
      .flatMap((part) => this.set.named(part, name.local))
      .filter((use) => use.mention.role === "local" && hasName(use, name) && isInExtension(use.mention));
  }
}

function isElement({ mention }: Use): boolean {
  return mention.space === "element";
}

function isInExtension(mention: Mention): boolean {
  return isSchemaElement(mention.file, beyondModelGroups(mention), "extension");
}

function beyondModelGroups({ file, node }: Mention): NodeId {
  let outer = file.parent(node);
  while (/^(sequence|choice|all)$/.test(file.name(outer).local)) outer = file.parent(outer);
  return outer;
}

/** §4.2.4: a redefinition's own name means the original, as does its base or its reference to itself. */
function meansOriginal(mention: Mention, { role, file, node }: Mention): boolean {
  if (role !== "redefinition" || mention.file !== file) return false;
  if (mention.node === node) return true;
  const isInside = mention.node > node && mention.node < file.after(node);
  return (
    isInside && isSchemaElement(file, file.parent(node), "redefine") && !isSchemaElement(file, mention.node, "element")
  );
}
