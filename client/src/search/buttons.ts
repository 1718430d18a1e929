import { type QuickInputButton, ThemeIcon, Uri } from "vscode";
import type { QueryLanguage } from "../../../server/src/lsp/protocol";
import { LANGUAGE_NAMES, QUERY_LANGUAGES } from "./saved-queries";

/** What the user wants done with the expression. */
export type Action = "accept" | "select" | "table";

export interface Button extends QuickInputButton {
  readonly language?: QueryLanguage;
  readonly togglesContext?: boolean;
  readonly action?: Action;
}

export function languageButtons(extension: Uri, current: QueryLanguage): Button[] {
  return QUERY_LANGUAGES.filter((language) => language !== current).map((language) => ({
    iconPath: {
      light: Uri.joinPath(extension, "media", `${language}-light.svg`),
      dark: Uri.joinPath(extension, "media", `${language}-dark.svg`),
    },
    tooltip: `Switch to ${LANGUAGE_NAMES[language]}`,
    language,
  }));
}

export function contextButton(fromCursor: boolean): Button {
  return {
    iconPath: new ThemeIcon(fromCursor ? "file-code" : "target"),
    tooltip: fromCursor ? "Search the Whole Document" : "Search from the Element at the Cursor",
    togglesContext: true,
  };
}

export const ACTION_BUTTONS: readonly Button[] = [
  { iconPath: new ThemeIcon("list-selection"), tooltip: "Select All Matches", action: "select" },
  { iconPath: new ThemeIcon("table"), tooltip: "Show as Table", action: "table" },
];
