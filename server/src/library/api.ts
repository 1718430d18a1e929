/** What scripts and rule modules import. docs/library.md and docs/rules.md describe it. */
export { Attribute, type AttributeName, TagAttributes } from "./attributes";
export { Document, type DocumentOptions, type LoadOptions, type SaveOptions, type Sink } from "./document";
export * from "./errors";
export { alteredDefaultFilters, anyOf, type Filter, type Guard, not } from "./filters";
export { isCommentNode, isProcessingInstructionNode, isTagNode, isTextNode } from "./filters";
export * from "./html/forms";
export type { Link, LinkRewriter } from "./html/links";
export * from "./leaf-nodes";
export * from "./stylesheet";
export {
  httpsLoader,
  type Loaded,
  type Loader,
  loaders,
  nodeLoader,
  pathLoader,
  streamLoader,
  textLoader,
} from "./node/loaders";
export * from "./node-base";
export * from "./outer-nodes";
export type * from "./parser-options";
export { registerXPathFunction } from "./query-options";
export type { EvaluationContext, NamespaceOptions, QueryOptions, XPathFunction, XPathValue } from "./query-options";
export * from "./query-results";
export {
  Any,
  HasLocalname,
  HasNamespace,
  If,
  MatchesAttributes,
  MatchesCss,
  MatchesXPath,
  Not,
  OneOf,
  Ref,
} from "./rules/conditions";
export type { AttributeConstraints, Condition, Deferred, Test, ValueConstraint } from "./rules/conditions";
export * from "./rules/flow";
export { type Handler, Once, Rule, type RuleOptions } from "./rules/rule";
export * from "./rules/transformation";
export { Schema, type SchemaOptions, type ValidationOptions, type ValidationResult } from "./schema";
export { type AttributeValues, type Content, tag, TagDefinition } from "./tag";
export * from "./tag-node";
export type { ObjectOptions, PlainValue } from "./to-object";
export * from "./traversal";
