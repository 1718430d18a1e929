/** Particles and model groups: XSD 1.1 part 1 §3.7 to §3.9. */
import { pastLimit } from "../../../syntax/limits";
import type { Occurs } from "../../content/particle";
import { type GroupParticle, NO_ELEMENTS, type XsdParticle } from "../components";
import type { SchemaNode } from "../documents/schema-node";
import type { Builder } from "./builder";
import { declareElement, particleElement } from "./elements";
import { buildWildcard } from "./wildcards";

export const ONCE: Occurs = { min: 1, max: 1 };

export function makeGroup(
  kind: GroupParticle["kind"],
  particles: readonly XsdParticle[],
  { min, max }: Occurs,
  source: SchemaNode,
): GroupParticle {
  const size = particles.reduce((sum, particle) => sum + (particle.kind === "leaf" ? 1 : particle.size), 1);
  // Groups that refer to groups can double at each level, and checking a model takes time for each particle.
  const { limits } = source.document.tree.dialect;
  if (size <= limits.schemaParts) return { kind, min, max, particles, source, size };
  const excess = (most: string): string => `With its groups written out, this content has more than ${most} parts`;
  source.report("too-complex", pastLimit(limits, "schemaParts", excess));
  return NO_ELEMENTS;
}

/** The model group of a named `group`. */
export function buildNamedGroup(builder: Builder, node: SchemaNode): GroupParticle | undefined {
  const model = node.children.at(0);
  return model ? buildGroup(builder, model, ONCE) : builder.gap();
}

/** Undefined if it cannot occur, or could not be made. */
export function buildParticle(builder: Builder, node: SchemaNode): XsdParticle | undefined {
  const occurs = readOccurs(builder, node);
  const particle = buildTerm(builder, node, occurs);
  if (particle?.kind === "all") checkAllOccurs(builder, node, occurs);
  return occurs.max === 0 ? undefined : particle;
}

function buildTerm(builder: Builder, node: SchemaNode, { min, max }: Occurs): XsdParticle | undefined {
  if (node.kind === "any") return { kind: "leaf", min, max, term: buildWildcard(builder, node), source: node };
  if (node.kind === "element") {
    const definition = particleElement(builder, node);
    return definition && { kind: "leaf", min, max, term: builder.once(definition, declareElement), source: node };
  }
  if (node.kind !== "group") return buildGroup(builder, node, { min, max });
  const definition = builder.find("group", node, "ref");
  const group = definition && builder.once(definition, buildNamedGroup);
  return group && { ...group, min, max, source: node };
}

function buildGroup(builder: Builder, node: SchemaNode, occurs: Occurs): GroupParticle {
  const kind = node.kind as GroupParticle["kind"];
  const particles: XsdParticle[] = [];
  if (node.isDamaged) builder.gap();
  for (const child of node.children) {
    const particle = buildParticle(builder, child);
    if (!particle) continue;
    if (kind === "all") particles.push(...allMembers(builder, particle, child));
    else particles.push(particle);
    if (kind !== "all" && particle.kind === "all") {
      const message = `The group ${child.value("ref")} is an ${node.tagOf("all")}, which cannot stand inside ${node.tag}.`;
      child.report("invalid-all-group", message, "ref");
    }
  }
  return makeGroup(kind, particles, occurs, node);
}

/** All Group Limited, §3.8.6.2. */
function allMembers(builder: Builder, particle: XsdParticle, node: SchemaNode): readonly XsdParticle[] {
  if (particle.kind === "leaf") {
    if (particle.max > 1 && !builder.allowsVersion11()) {
      const message = `In XSD 1.0, an element of ${node.tagOf("all")} may occur at most once.`;
      node.report("invalid-all-group", message, "maxOccurs");
    }
    return [particle];
  }
  if (particle.kind !== "all") {
    node.report("invalid-all-group", `A group inside ${node.tagOf("all")} must be an ${node.tagOf("all")} too.`, "ref");
  } else if (particle.min !== 1) {
    node.report("invalid-all-group", `A group inside ${node.tagOf("all")} must occur exactly once.`, "minOccurs");
  }
  return particle.particles;
}

function checkAllOccurs(builder: Builder, node: SchemaNode, { max }: Occurs): void {
  if (max > 1 || (max === 0 && builder.version === "1.0" && node.kind === "all")) {
    node.report("invalid-all-group", `The maxOccurs of an ${node.tagOf("all")} group must be 1.`, "maxOccurs");
  }
}

function readOccurs(builder: Builder, node: SchemaNode): Occurs {
  const minText = node.value("minOccurs");
  const maxText = node.value("maxOccurs");
  const min = Math.abs(Number(minText ?? 1));
  const max = maxText === "unbounded" ? Infinity : Math.abs(Number(maxText ?? 1));
  const isAtFault =
    (node.has("minOccurs") && minText === undefined) || (node.has("maxOccurs") && maxText === undefined);
  if (min <= max && !isAtFault) return { min, max };
  builder.gap();
  if (!isAtFault) {
    const [minWords, maxWords] = [minText, maxText].map((text) => text ?? "1 by default");
    const message = `minOccurs (${minWords}) must not be greater than maxOccurs (${maxWords}).`;
    node.report("invalid-occurrence", message, minText === undefined ? "maxOccurs" : "minOccurs");
  }
  return { min, max: Math.max(min, max) };
}
