/** Completion: what may be typed at an offset. */
import { TextRule } from "../../schema/grammar";
import { DOCUMENT, NONE } from "../../syntax/tree/node";
import { attributeCandidates, attributeOffers, declarationOffers } from "./attributes";
import { elementCandidates, offersAt } from "./elements";
import { choose, type CompletionOptions, type Completions, type GuidedDocument } from "./items";
import {
  declarationCandidates,
  endTagCandidates,
  entityCandidates,
  markupCandidates,
  prefixCandidates,
  unclosedAt,
} from "./markup";
import { completePath } from "./paths";
import { describeIn, type Scene } from "./scene";
import { type AttributeSite, type ContentSite, type ElementSite, siteAt, type ValueSite } from "./site";
import { attributeSlot, attributeValueOffers, textOffers, textSlot, valueCandidates } from "./values";
import { schemaAround } from "./xsd-scope";
import { xsdAttributeOffers, xsdElementOffers, xsdValueOffers } from "./xsd-vocabulary";

export type { CompletionItem, CompletionOptions, Completions, FolderEntry, GuidedDocument } from "./items";

/** An editor should ask as soon as one of these is typed. */
export const TRIGGER_CHARACTERS = ["<", "/", " ", '"', "'", "&", ":", "?", "!"];

export function complete(guided: GuidedDocument, offset: number, options: CompletionOptions = {}): Completions {
  const { document, check } = guided;
  const { tree } = document;
  const scene: Scene = { ...options, document, check, options: guided.options, tree, offset };
  const site = siteAt(tree, offset);
  switch (site?.kind) {
    case undefined:
      return choose([], "");
    case "element":
      return completeElement(scene, site);
    case "content":
      return completeContent(scene, site);
    case "attribute":
      return completeAttribute(scene, site);
    case "value":
      return completePath(scene, site) ?? completeValue(scene, site);
    case "entity":
      return choose(entityCandidates(tree, site.span, site.isInValue), site.typed);
    case "end-tag": {
      const unclosed = unclosedAt(tree, site);
      return choose(endTagCandidates(tree, unclosed === NONE ? site.parent : unclosed, site.span, ""), "");
    }
    case "markup": {
      const declaration = site.typed.startsWith("?") ? declarationCandidates(scene, site.span, "") : [];
      return choose([...declaration, ...markupCandidates(scene, site, site.span, site.typed)], "");
    }
  }
}

function completeElement(scene: Scene, site: ElementSite): Completions {
  const { tree, offset } = scene;
  const known = xsdElementOffers(scene, site, site.element);
  const { offers, isOpen } = known ? { offers: known, isOpen: false } : offersAt(scene, site);
  const span = { start: site.span.start, end: offset };
  const isBare = site.element === NONE;
  return choose(
    [
      ...(isBare ? declarationCandidates(scene, span, "") : []),
      ...elementCandidates(scene, site, offers),
      ...(isBare ? endTagCandidates(tree, unclosedAt(tree, site), span, "/") : []),
      ...(isOpen && !site.typed.includes(":") ? prefixCandidates(tree, site.parent, span, "element") : []),
    ],
    site.typed,
  );
}

function completeContent(scene: Scene, site: ContentSite): Completions {
  const { tree, offset } = scene;
  const { parent, typed } = site;
  const isPlain = parent !== DOCUMENT && schemaAround(tree, parent) === NONE;
  const slot = isPlain ? textSlot(scene, site) : undefined;
  const values = slot && valueCandidates(scene, slot, textOffers(scene, parent));
  // A word in running text is not the start of an element's name.
  const isProse =
    typed !== "" && isPlain && (describeIn(scene, parent)?.description.text ?? TextRule.Any) >= TextRule.Any;
  if (isProse) return choose(values?.candidates ?? [], values?.typed ?? "");
  const span = { start: site.span.start, end: offset };
  return choose(
    [
      ...(values?.candidates ?? []),
      ...declarationCandidates(scene, span, "<"),
      ...elementCandidates(scene, site, xsdElementOffers(scene, site, NONE) ?? offersAt(scene, site).offers),
      ...(typed === "" ? endTagCandidates(tree, unclosedAt(tree, site), span, "</") : []),
    ],
    values?.candidates.length ? values.typed : typed,
  );
}

function completeAttribute(scene: Scene, site: AttributeSite): Completions {
  const { tree, offset } = scene;
  const known = xsdAttributeOffers(tree, site.element);
  const { offers, isOpen } = known ? { offers: known, isOpen: false } : attributeOffers(scene, site);
  const span = { start: site.span.start, end: offset };
  const prefixes = isOpen && !site.typed.includes(":") ? prefixCandidates(tree, site.element, span, "attribute") : [];
  return choose(
    [...attributeCandidates(scene, site, [...offers, ...declarationOffers(tree, site)]), ...prefixes],
    site.typed,
  );
}

function completeValue(scene: Scene, site: ValueSite): Completions {
  const known = xsdValueOffers(scene, site);
  const slot = { ...attributeSlot(scene, site), declarer: known && schemaAround(scene.tree, site.element) };
  const { candidates, typed } = valueCandidates(scene, slot, known ?? attributeValueOffers(scene, site));
  return choose(candidates, typed);
}
