import { XSD_NAMESPACE } from "../../../datatypes/builtins";
import { ancestorsOf } from "../../../syntax/tree/spans";
import type { Tree } from "../../../syntax/tree/tree";
import { type EmbeddedSchematron, isSchematronNamespace, schematronIn } from "../../relaxng/source/embedded";

/** That in `documentation` is only an example. */
export function schematronInAppinfo(tree: Tree): EmbeddedSchematron[] {
  if (!tree.names.all.some(({ uri }) => isSchematronNamespace(uri))) return [];
  return schematronIn(tree).filter(({ element }) =>
    ancestorsOf(tree, element).some(
      (above) => tree.name(above).uri === XSD_NAMESPACE && tree.name(above).local === "appinfo",
    ),
  );
}
