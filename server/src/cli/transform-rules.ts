import { runRuleModule, XylemError } from "../library/index";
import { describeInput } from "./inputs";
import type { TransformCommandOptions } from "./options";
import { CommandError } from "./status";
import type { Transform } from "./transform";

export function byRules(module: string, options: TransformCommandOptions): Transform {
  const parameters = Object.fromEntries(options.param ?? []);
  return async ({ input, bytes: content, document }) => {
    try {
      const { encoding, catalog: catalogs, allowRead } = options;
      const html = document.tree.dialect.html !== undefined;
      const { text, bytes, isDocument } = await runRuleModule(module, content, {
        parameters,
        url: input.uri,
        encoding,
        catalogs,
        allowRead,
        html,
      });
      return { text: isDocument ? text : text.replace(/(?<!\n)$/, "\n"), bytes: () => bytes, isDocument };
    } catch (error) {
      throw error instanceof XylemError
        ? new CommandError(`${error.message} (while transforming ${describeInput(input)})`)
        : error;
    }
  };
}
