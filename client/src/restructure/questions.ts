/** Asks for an operation and its values, as far as the arguments of a command leave them open. */
import { type QuickPickItem, window } from "vscode";
import type { Edit, Operation } from "../../../server/src/lsp/protocol";
import type { UserQuery } from "../search/saved-queries";

type Reading = QuickPickItem & Pick<Edit, "xml" | "computed" | "descending">;

const NAME: Reading = { label: "As a name", description: "such as b, p:b or {uri}b" };
const TEXT: Reading = { label: "As text", description: "special characters are escaped" };
const MARKUP: Reading = { label: "As markup", description: 'such as <b n="1"/>', xml: true };
const COMPUTED: Reading = { label: "As an XPath", description: "computed for each node", computed: true };
const COPIED: Reading = {
  label: "As an XPath for markup",
  description: "its nodes are copied",
  computed: true,
  xml: true,
};

const READINGS: Record<Operation["values"][number]["kind"], readonly Reading[]> = {
  name: [NAME, COMPUTED],
  text: [TEXT, COMPUTED],
  content: [TEXT, MARKUP, COMPUTED, COPIED],
  wrapper: [NAME, MARKUP, COMPUTED],
  key: [
    { label: "Ascending", description: "by this XPath from each node, such as @id" },
    { label: "Descending", descending: true },
  ],
};

export function asEdit(argument: unknown): Partial<Edit> {
  const { operation, values, xml, computed, descending } = (argument ?? {}) as Partial<Edit>;
  return { operation, values, xml, computed, descending };
}

export async function askOperation(
  title: string,
  operations: readonly Operation[],
  given: string | undefined,
): Promise<Operation | undefined> {
  if (given !== undefined) {
    const named = operations.find(({ name }) => name === given);
    if (named) return named;
    throw new Error(`"${given}" does not apply here. These do: ${operations.map(({ name }) => name).join(", ")}.`);
  }
  const rows = operations.map((operation) => ({ label: operation.title, description: operation.help, operation }));
  return (await window.showQuickPick(rows, { title, placeHolder: "Choose what to do" }))?.operation;
}

/** How the last value is read holds for the whole edit. */
export async function askValues(
  { name: operation, title, values: wanted }: Operation,
  given: Partial<Edit>,
): Promise<Edit | undefined> {
  if (given.values || wanted.length === 0) return { ...given, operation };
  if (operation === "ensure") {
    const path = await askPath("The path from this element, such as head/meta[@name='a']");
    return path && { operation, values: [path.expression] };
  }
  const values: string[] = [];
  for (const { name } of wanted.slice(0, -1)) {
    const value = await window.showInputBox({ title, prompt: `The ${name}` });
    if (value === undefined) return undefined;
    values.push(value);
  }
  const { name, kind } = wanted.at(-1)!;
  const answer = await askValue(title, name, READINGS[kind]);
  if (!answer) return undefined;
  const { xml, computed, descending } = answer.reading;
  return { operation, values: [...values, answer.value], xml, computed, descending };
}

/** A path that is to be created matches nothing yet, so the search box cannot ask for it. */
export async function askPath(prompt = "The path, such as //book/meta[@name='isbn']"): Promise<UserQuery | undefined> {
  const expression = await window.showInputBox({ title: "Ensure Path", prompt });
  return expression ? { expression, language: "xpath" } : undefined;
}

/** The value is typed, and the row that is chosen says how to read it. */
async function askValue(
  title: string,
  name: string,
  readings: readonly Reading[],
): Promise<{ value: string; reading: Reading } | undefined> {
  const pick = window.createQuickPick<Reading>();
  const items = readings.map((reading) => ({ ...reading, alwaysShow: true }));
  // Without `sortByLabel`, VS Code would reorder the rows by what is typed.
  Object.assign(pick, { title, placeholder: `Type the ${name}`, items, sortByLabel: false });
  try {
    return await new Promise((resolve) => {
      pick.onDidAccept(() => resolve({ value: pick.value, reading: pick.selectedItems[0] ?? items[0] }));
      pick.onDidHide(() => resolve(undefined));
      pick.show();
    });
  } finally {
    pick.dispose();
  }
}
