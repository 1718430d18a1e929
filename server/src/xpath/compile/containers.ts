import { fail, quoted } from "../errors";
import type { Syntax } from "../grammar/ast";
import { type Atomic, atomicString } from "../model/atomic";
import { arrayPosition, coerce } from "../model/coerce";
import { ArrayItem, concatMap, describeItem, EMPTY, type Sequence } from "../model/items";
import { MapItem } from "../model/map";
import { MAP_KEY } from "../model/sequence-type";
import { at, type Code, many, single } from "./code";
import type { Scope } from "./scope";

export function compileMap(expression: Syntax<"map">, scope: Scope): Code {
  const entries = expression.entries.map(([key, value]) => {
    const { all } = scope.compile(key);
    const readKey = at(key, (context) => coerce(all(context), MAP_KEY, "A key", context.run)[0] as Atomic);
    return { key: readKey, value: scope.compile(value).all };
  });
  return single(expression, (context) => {
    return new MapItem(
      entries.map(({ key, value }) => ({ key: key(context), value: value(context) })),
      ({ key }) => fail("XQDY0137", `The map has the key ${quoted(atomicString(key))} twice.`),
    );
  });
}

export function compileArray(expression: Syntax<"squareArray" | "curlyArray">, scope: Scope): Code {
  if (expression.kind === "curlyArray") {
    const { all } = scope.compile(expression.operand);
    return single(expression, (context) => new ArrayItem(all(context).map((item) => [item])));
  }
  const members = expression.items.map((item) => scope.compile(item).all);
  return single(expression, (context) => new ArrayItem(members.map((member) => member(context))));
}

/** XPath 3.1 §3.11.3. */
export function compileLookup(expression: Syntax<"lookup">, scope: Scope): Code {
  const base = scope.compile(expression.base);
  const key = expression.key && scope.compile(expression.key);
  return many(expression, (context) => {
    const { run } = context;
    const containers = base.all(context);
    const keys = containers.length > 0 && key ? run.atomize(key.all(context)) : undefined;
    return concatMap(containers, (container) => {
      let values: readonly Sequence[];
      if (container instanceof MapItem) {
        values = keys?.map((each) => container.get(each) ?? EMPTY) ?? container.entries().map(({ value }) => value);
      } else if (container instanceof ArrayItem) {
        values = keys?.map((each) => container.get(arrayPosition([each], run))) ?? container.members;
      } else {
        fail("XPTY0004", `"?" looks into a map or an array, but this is ${describeItem(container)}.`);
      }
      run.tick(values.length + 1);
      return concatMap(values, (value) => value);
    });
  });
}
