import { DEFAULT_OPTIONS, type FormatOptions, type Newline, SPLIT_MODES, type SplitMode } from "../../format/options";
import type { SettingLookup } from "./lookup";
import { aBoolean, aCount, aText, firstSetting, listOf, oneOf, type Reader } from "./typed";
import { preferredQuotes } from "./typing";

/** What an editor sends with a request to format. */
export interface EditorTabs {
  readonly tabSize: number;
  readonly insertSpaces: boolean;
  readonly insertFinalNewline?: boolean;
}

/** Where options come from, weakest first. Each option is taken from the last source that has it. */
export interface FormatSources {
  /** Without it, `editor.tabSize`, `editor.insertSpaces` and `files.insertFinalNewline` are read from `settings`. */
  readonly editor?: EditorTabs;
  /** The file's properties, from `readEditorConfig`. */
  readonly editorConfig?: Readonly<Record<string, unknown>>;
  readonly settings?: SettingLookup;
  /** From the command line. An option that is `undefined` was not given. */
  readonly flags?: Partial<FormatOptions>;
}

/** The most spaces in an indent, and the most levels for an attribute. */
export const MAX_INDENT = 16;

/** For the modes that do nothing without a width. */
const WRAPPING_WIDTH = 100;

/** Red Hat's earlier values, which its extension still accepts. */
const OLD_SPLIT_MODES = new Map<unknown, SplitMode>([
  [true, "force-expand-multiline"],
  [false, "preserve"],
  ["splitNewLine", "force-expand-multiline"],
  ["alignWithFirstAttr", "force-aligned"],
]);

const NEWLINES = new Map<unknown, Newline>([
  ["lf", "\n"],
  ["crlf", "\r\n"],
  ["cr", "\r"],
]);

const size: Reader<number> = (value) => (Number(aCount(value)) <= MAX_INDENT ? aCount(value) : undefined);

/** The options for one file, the same in the editor and on the command line. */
export function formatOptions(sources: FormatSources): FormatOptions {
  const { editor, editorConfig = {}, settings = (): undefined => undefined, flags = {} } = sources;
  const tabs = fromEditor(editor, settings);
  const layers = [tabs, fromEditorConfig(editorConfig, tabs), fromSettings(settings), flags];
  const entries = layers.flatMap((layer) => Object.entries(layer)).filter(([, value]) => value !== undefined);
  const given: Partial<FormatOptions> = Object.fromEntries(entries);
  const needsWidth = given.splitAttributes === "auto" || given.splitAttributes === "aligned-multiple";
  return { ...DEFAULT_OPTIONS, ...(needsWidth && { maxLineWidth: WRAPPING_WIDTH }), ...given };
}

/** Whether the editor's Format Document, Format Selection and format on save are served. */
export function isFormatEnabled(settings: SettingLookup): boolean {
  return setting(settings, "enabled", aBoolean) ?? true;
}

function setting<T>(settings: SettingLookup, name: string, read: Reader<T>): T | undefined {
  return firstSetting(settings, read, `xylem.format.${name}`, `xml.format.${name}`);
}

function fromEditor(editor: EditorTabs | undefined, settings: SettingLookup): Partial<FormatOptions> {
  const tabWidth = size(editor ? editor.tabSize : settings("editor.tabSize"));
  const insertSpaces = editor ? editor.insertSpaces : settings("editor.insertSpaces");
  return {
    indent: insertSpaces === false ? "tab" : tabWidth,
    tabWidth,
    insertFinalNewline: aBoolean(editor?.insertFinalNewline ?? settings("files.insertFinalNewline")),
  };
}

function fromEditorConfig(
  properties: Readonly<Record<string, unknown>>,
  editor: Partial<FormatOptions>,
): Partial<FormatOptions> {
  const style = word(properties.indent_style);
  const spaces = size(properties.indent_size);
  const usesTabs = style === "tab" || (style !== "space" && editor.indent === "tab");
  return {
    indent: usesTabs ? "tab" : (spaces ?? editor.tabWidth ?? DEFAULT_OPTIONS.indent),
    tabWidth: size(properties.tab_width),
    maxLineWidth: word(properties.max_line_length) === "off" ? 0 : aCount(properties.max_line_length),
    insertFinalNewline: word(properties.insert_final_newline) === "true" || aBoolean(properties.insert_final_newline),
    newline: NEWLINES.get(word(properties.end_of_line)),
  };
}

function word(value: unknown): string | undefined {
  return typeof value === "string" ? value.toLowerCase() : undefined;
}

function fromSettings(settings: SettingLookup): Partial<FormatOptions> {
  const read = <T>(name: keyof FormatOptions, reader: Reader<T>): T | undefined => setting(settings, name, reader);
  const indent = settings("xylem.format.indent");
  return {
    indent: indent === "tab" ? indent : size(indent),
    maxLineWidth: read("maxLineWidth", aCount),
    splitAttributes: read("splitAttributes", (value) => OLD_SPLIT_MODES.get(value) ?? oneOf(...SPLIT_MODES)(value)),
    splitAttributesIndentSize: read("splitAttributesIndentSize", size),
    preserveAttributeLineBreaks: read("preserveAttributeLineBreaks", aBoolean),
    closingBracketNewLine: read("closingBracketNewLine", aBoolean),
    emptyElements: read("emptyElements", oneOf("ignore", "collapse", "expand")),
    spaceBeforeEmptyCloseTag: read("spaceBeforeEmptyCloseTag", (value) => aBoolean(value) ?? oneOf("preserve")(value)),
    preservedNewlines: read("preservedNewlines", aCount),
    preserveSpace: read("preserveSpace", listOf(aText)),
    quoteStyle: quoteStyle(settings),
  };
}

function quoteStyle(settings: SettingLookup): FormatOptions["quoteStyle"] | undefined {
  if (setting(settings, "enforceQuoteStyle", oneOf("ignore", "preferred")) !== "preferred") return undefined;
  return preferredQuotes(settings);
}
