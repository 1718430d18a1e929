import fc from "fast-check";
import { expect, test } from "vitest";
import { type Scope, withDeclarations } from "../../server/src/syntax/scope";

const prefix = fc.nat(80).map((n) => `p${n}`);
const declarations = fc.array(fc.tuple(prefix, fc.constantFrom("", "urn:a", "urn:b")), { maxLength: 60, size: "max" });

test("scopes within one another answer as copies do", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(declarations, prefix)), (levels) => {
      let [scope, copy]: Scope[] = [new Map(), new Map()];
      for (const [own, asked] of levels) {
        [scope, copy] = [withDeclarations(scope, own), new Map([...copy, ...own])];
        expect([scope.get(asked), scope.has(asked), [...scope]]).toEqual([copy.get(asked), copy.has(asked), [...copy]]);
      }
    }),
    { seed: 1 },
  );
});
