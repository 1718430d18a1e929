import { Uri, type Webview } from "vscode";

/** The page is the same for every table: document text reaches it only as messages, which it shows as text. */
export function tablePage(webview: Webview, extension: Uri): string {
  const address = (file: string): string => webview.asWebviewUri(Uri.joinPath(extension, file)).toString();
  const nonce = crypto.randomUUID();
  const policy = `default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'`;
  return `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <title>XML Table</title>
    <link rel="stylesheet" href="${address("media/table.css")}">
  </head>
  <body>
    <header>
      <p id="caption" role="status"></p>
      <button id="toggle-columns" aria-expanded="false" aria-controls="editor">Columns</button>
      <select id="format" aria-label="Format">
        <option value="csv">CSV</option>
        <option value="json">JSON</option>
        <option value="xml">XML</option>
      </select>
      <button id="copy">Copy</button>
      <button id="export">Export…</button>
    </header>
    <section id="editor" hidden>
      <label for="columns">One column a line, as name = XPath from the match. Leave it empty to infer them.</label>
      <textarea id="columns" rows="4" spellcheck="false" placeholder="id = @id&#10;authors = count(author)"></textarea>
      <button id="apply">Apply</button>
    </section>
    <p id="error" role="alert" hidden></p>
    <main>
      <table aria-labelledby="caption">
        <thead><tr id="headings"></tr></thead>
        <tbody id="rows"></tbody>
      </table>
    </main>
    <footer id="pages" hidden>
      <button id="previous">Previous</button>
      <span id="position"></span>
      <button id="next">Next</button>
    </footer>
    <script nonce="${nonce}" src="${address("dist/table.js")}"></script>
  </body>
</html>`;
}
