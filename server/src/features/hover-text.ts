/** Writes a hover out. Nothing that a schema or a document says can become a link, an image or HTML. */
import type { Hover } from "./hover";

const LONGEST_DOCUMENTATION = 4000;

export function hoverAsText({ title, documentation, facts }: Hover): string {
  const lines = facts.map(({ label, values }) => `${label}: ${values.join(", ")}`);
  return [title, documentation && shortened(documentation), lines.join("\n")].filter(Boolean).join("\n\n");
}

export function hoverAsMarkdown({ title, documentation, facts }: Hover): string {
  const lines = facts.map(({ label, values }) => `${label}: ${values.map(codeSpan).join(", ")}`);
  const parts = [codeSpan(title), documentation && inertMarkdown(shortened(documentation)), lines.join("  \n")];
  return parts.filter(Boolean).join("\n\n");
}

/** CommonMark §2.4: any ASCII punctuation may be escaped. That also keeps a bare URL from becoming a link. */
export function inertMarkdown(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, "\\$&");
}

/** CommonMark §6.1: a span ends only at a run of as many backticks as it starts with. */
function codeSpan(text: string): string {
  const line = text.replace(/[\r\n]+/g, " ") || '""';
  const fence = "`".repeat(Math.max(0, ...(line.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return fence.length > 1 ? `${fence} ${line} ${fence}` : fence + line + fence;
}

function shortened(text: string): string {
  return text.length > LONGEST_DOCUMENTATION
    ? `${text.slice(0, LONGEST_DOCUMENTATION).replace(/[\ud800-\udbff]$/, "")}…`
    : text;
}
