import { removeNodes } from "../edit/remove";
import { changeMatches } from "./change-matches";
import type { RemoveCommandOptions } from "./options";

export function remove(text: string, args: readonly string[], options: RemoveCommandOptions): Promise<void> {
  return changeMatches(text, args, options, {
    edit({ document: { tree } }, query, environment) {
      const matches = query.run(tree, environment);
      const { keepChildren } = options;
      return { matches, edits: removeNodes(tree, matches.nodes(), { keepChildren, encoding: environment.encoding }) };
    },
    summary: (matches, files) => `Removed ${matches} from ${files}.`,
  });
}
