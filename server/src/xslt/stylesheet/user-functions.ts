import { EMPTY, type Sequence } from "../../xpath/model/items";
import { Frame } from "../frame";
import { compileSequence, compileType, evaluate, splitLeading } from "../instructions/values";
import type { Site } from "./site";

/** Declares an `xsl:function`. The result compiles its body, which must wait until all functions are declared. */
export function declareFunction(site: Site): () => void {
  const { element, declarations } = site;
  const { uri, local } = element.resolve("name", element.required("name").text);
  if (uri === "") element.fail("XTSE0740", "The name of a function needs a prefix.", "name");
  const [parameters, content] = splitLeading(element, "param");
  const names = parameters.map((parameter) => parameter.expandedName("name"));
  parameters.forEach((parameter, index) => {
    if (names.indexOf(names[index]) < index)
      parameter.fail("XTSE0580", `Two parameters are named $${names[index]}.`, "name");
    if (parameter.has("select") || parameter.content().length > 0) {
      parameter.fail("XTSE0760", "A function's parameter cannot have a default value.");
    }
  });
  let call: (args: readonly Sequence[], caller: Frame) => Sequence = () => EMPTY;
  // Declarations come by rising precedence, and the first function of a name is the one that is called.
  declarations.functions.unshift({
    namespace: uri,
    name: local,
    arity: names.length,
    call: (args, focus) => call(args, Frame.of(focus)),
  });
  return () => {
    const subject = `${element.required("name").text}()`;
    const types = parameters.map((each, index) => compileType(site.at(each), `Argument ${index + 1} of ${subject}`));
    const value = compileSequence(site.at(element, names), content, compileType(site, `The result of ${subject}`));
    call = (args, { execution, depth }) => {
      execution.tick();
      const frame = new Frame(execution, undefined);
      frame.depth = depth + 1;
      names.forEach((name, index) => frame.bind(name, types[index](args[index], frame)));
      return evaluate(value, frame);
    };
  };
}
