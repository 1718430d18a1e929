/** The package's entry. It is a bundle of its own, which the command and the server load when they need it. */
export * from "./api";
export { type RuleModuleOptions, type RuleModuleResult, runRuleModule } from "./node/rule-module";
