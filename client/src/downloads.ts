/** VS Code cannot open an http(s) address in an editor, so a downloaded schema is shown under a scheme of its own. */
import { Uri } from "vscode";

export const DOWNLOAD_SCHEME = "xylem-download";

/** The path gives the tab its name and its language. The query keeps the address as the server spells it. */
export function toEditorUri(uri: string): Uri {
  const parsed = Uri.parse(uri);
  if (!/^https?$/.test(parsed.scheme)) return parsed;
  return Uri.from({ scheme: DOWNLOAD_SCHEME, path: `/${parsed.authority}${parsed.path}`, query: uri });
}

export function toServerUri(uri: Uri): string {
  return uri.scheme === DOWNLOAD_SCHEME ? uri.query : uri.toString();
}
