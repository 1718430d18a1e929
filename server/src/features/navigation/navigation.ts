/** Definition, references and rename. A place without a `file` is in the file at hand. */
import { displayName, isRemote } from "../../resources/locations";
import type { Guide } from "../../schema/guide";
import { BUILT_IN_SCHEME } from "../../schema/xsd/documents/built-in";
import type { Place, SourceFile } from "../../syntax/problem";
import type { TextEdit } from "../../syntax/text/edits";
import type { Span } from "../../syntax/text/text-buffer";
import { Tree } from "../../syntax/tree/tree";
import { dtdSubject } from "./dtd/subject";
import { instanceSubject } from "./instance";
import { keySubject } from "./keys";
import { prefixSubject } from "./prefixes";
import { type NavigationContext, type Occurrence, RenameRefusal, type Subject } from "./subject";
import { xsdSubject } from "./xsd/subject";

export { type NavigationContext, RenameRefusal };

export interface Definition {
  /** The name at the cursor. */
  readonly origin: Span;
  readonly targets: Place[];
}

export interface FileEdits {
  /** Left out for the file at hand. The offsets count in its text. */
  readonly file?: SourceFile;
  readonly edits: TextEdit[];
}

export function definition(context: NavigationContext, offset: number): Definition | undefined {
  const subject = subjectAt(context, offset);
  const targets = subject?.definitions().filter(({ file }) => !file?.uri?.startsWith(BUILT_IN_SCHEME)) ?? [];
  return targets.length > 0 ? { origin: spanOf(subject!), targets: inOrder(targets, context).map(plain) } : undefined;
}

export function references(context: NavigationContext, offset: number, includeDefinitions: boolean): Place[] {
  const found = inOrder(subjectAt(context, offset)?.occurrences() ?? [], context);
  return found.filter(({ isDefinition }) => includeDefinitions || !isDefinition).map(plain);
}

/**
 * The range whose text the user is to replace.
 * @throws RenameRefusal
 */
export function prepareRename(context: NavigationContext, offset: number): Span {
  return spanOf(renamableAt(context, offset));
}

/**
 * All the edits, or none.
 * @throws RenameRefusal
 */
export function rename(context: NavigationContext, offset: number, newName: string): FileEdits[] {
  const subject = renamableAt(context, offset);
  if (newName === context.file.text.slice(subject.span.start, subject.span.end)) return [];
  const text = subject.spell!(newName);
  const byFile = new Map<SourceFile | undefined, FileEdits>();
  for (const occurrence of inOrder(subject.occurrences(), context)) {
    const { file, start, end } = occurrence;
    requireEditable(occurrence, file ?? context.file);
    if (!byFile.has(file)) byFile.set(file, { file, edits: [] });
    byFile.get(file)!.edits.push({ start, end, text });
  }
  return [...byFile.values()];
}

function subjectAt(context: NavigationContext, offset: number): Subject | undefined {
  const { file: tree } = context;
  const inDtd = dtdSubject(context, offset);
  if (inDtd || !(tree instanceof Tree)) return inDtd;
  let known: readonly Guide[] | undefined;
  const guides = (): readonly Guide[] => (known ??= context.guides?.() ?? []);
  return (
    prefixSubject(tree, offset, guides) ??
    xsdSubject(tree, offset, context) ??
    keySubject(tree, offset, guides) ??
    instanceSubject(tree, offset, guides)
  );
}

function renamableAt(context: NavigationContext, offset: number): Subject {
  const subject = subjectAt(context, offset);
  if (subject?.spell) return subject;
  throw new RenameRefusal(
    "Nothing here can be renamed. Put the cursor on an element, a prefix, an ID, a key, or a name that a schema defines.",
  );
}

function requireEditable({ start, isIndirect, file }: Occurrence, { uri = "", text }: SourceFile): void {
  if (file && isRemote(uri)) throw new RenameRefusal(`The name is also in ${uri}, which cannot be edited.`);
  if (!isIndirect) return;
  const line = `line ${text.lines.positionAt(start).line + 1}${file ? ` of ${displayName(uri)}` : ""}`;
  throw new RenameRefusal(
    `On ${line} the name comes from a reference, a default or other markup. Write it out there first.`,
  );
}

/** File by file, and each place once. */
function inOrder(places: readonly Occurrence[], context: NavigationContext): Occurrence[] {
  const byFile = new Map<SourceFile | undefined, Map<number, Occurrence>>();
  for (const place of places) {
    const file = place.file?.text === context.file.text ? undefined : place.file;
    const starts = byFile.get(file) ?? byFile.set(file, new Map()).get(file)!;
    const same = starts.get(place.start);
    const isDefinition = place.isDefinition || same?.isDefinition;
    starts.set(place.start, { ...place, file, isDefinition, isIndirect: place.isIndirect || same?.isIndirect });
  }
  return [...byFile.values()].flatMap((starts) => [...starts.values()].sort((a, b) => a.start - b.start));
}

function plain({ start, end, file }: Place): Place {
  return file ? { start, end, file } : { start, end };
}

function spanOf({ span: { start, end } }: Subject): Span {
  return { start, end };
}
