import { convertDateTime } from "../../datatypes/values/date-time";
import type { QName } from "../../datatypes/values/qname";
import { fail } from "../errors";
import { CODEPOINT_URI } from "../model/collation";
import { adaptive } from "../model/display";
import type { Sequence } from "../model/items";
import { ERR } from "../namespaces";
import { zoneDuration } from "./dates";
import type { Library } from "./library";

/** F&O 3.1 §3 and §15: the context, errors and traces. */
export const SURROUNDINGS: Library = {
  "position() as integer position"() {
    this.requireItem();
    return BigInt(this.position);
  },
  "last() as integer size"() {
    this.requireItem();
    return BigInt(this.size);
  },
  "current-dateTime() as dateTimeStamp"() {
    return this.run.session.now;
  },
  "current-date() as date"() {
    return convertDateTime(this.run.session.now, "date");
  },
  "current-time() as time"() {
    return convertDateTime(this.run.session.now, "time");
  },
  "implicit-timezone() as dayTimeDuration"() {
    return zoneDuration(this.run.session.timezone);
  },
  "default-collation() as string": () => CODEPOINT_URI,
  "default-language() as language": () => "en",
  "static-base-uri() as anyURI?"() {
    return this.run.statics.baseUri;
  },
  // A query may come from a file that anyone wrote, so it sees no environment variables, as §14.6.8 allows.
  "environment-variable(string) as string?": () => undefined,
  "available-environment-variables() as string*": () => [],
  "error([QName?, string, item()*]) as item()*"(name?: QName, message: string = "The expression called error().") {
    if (!name) fail("FOER0000", message);
    return fail(name.namespace === ERR ? name.local : `Q{${name.namespace}}${name.local}`, message);
  },
  "trace(item()* [, string]) as item()* effects"(items: Sequence, label?: string) {
    this.run.dynamics.trace?.(
      `${label ? `${label} ` : ""}(${items.map((item) => adaptive(item, this.run)).join(", ")})`,
    );
    return items;
  },
};
