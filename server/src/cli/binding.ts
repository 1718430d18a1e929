import { associationsFor } from "../features/settings/resources";
import { validationSettings, type ValidationSettings } from "../features/settings/validation";
import type { Resolver } from "../resources/resolver";
import type { BindOptions } from "../schema/binding/bind";
import { SchemaStore } from "../schema/check";
import type { Input } from "./inputs";
import type { Project } from "./project";

/** Projects differ in their catalogs, so they do not share compiled schemas. */
const stores = new WeakMap<Project, SchemaStore>();

export function settingsFor({ uri }: Input, { settings, folder }: Project): ValidationSettings {
  return validationSettings(settings, uri === undefined ? undefined : { uri, folder });
}

/** How the project's settings lead an input to its schemas. */
export function bindOptions(input: Input, project: Project, loader: Resolver): BindOptions {
  let store = stores.get(project);
  if (!store) stores.set(project, (store = new SchemaStore()));
  const { uri } = input;
  const associations = uri === undefined ? [] : associationsFor(project.settings, { uri, folder: project.folder });
  return { loader, store, associations, xsdVersion: settingsFor(input, project).xsdVersion };
}
