import { Pattern } from "../../../server/src/datatypes/regex/pattern";
import { compileXPathRegex, RegexError } from "../../../server/src/datatypes/regex/xpath-regex";
import { Run } from "../../../server/src/xpath/model/context";
import { Backtracker } from "../../../server/src/xpath/regex/backtracker";
import { Regex } from "../../../server/src/xpath/regex/regex";
import { XPathError } from "../../../server/src/xpath/errors";
import { attempt, requireSame, type Target, timeLimit } from "../target";

const TEXTS = ["", "a", "ab", "aab", "abab", "Ab-1", "12.5", "a\nb", " é🙂", "aaaaaa"];
const FLAGS = ["", "", "", "i", "s", "m", "x", "q", "imsx"];

export const pattern: Target = {
  samples: [
    "(a|ab)*b?",
    "[A-Z][a-z]{1,3}-\\d+",
    "-?\\d{1,2}(\\.\\d{0,2})?",
    "[\\i-[:]][\\c-[:a-c-[b]]]*",
    "\\s?\\p{Ll}\\P{IsBasicLatin}|\\p{IsGreek}+",
    "[^\\n\\-\\]\\w🙂-]+.\\S",
    "((a{1,2}){2,}|b{0}|){2}",
    "^(a+?)(?:b|(c))\\1*?\\2$",
    "(a?)*\\n\\^\\{[é-表]??",
  ],
  words: [
    ..."( ) (?: [ ] [^ -[ - | * + ? { } , . ^ $ \\ a b A {2} {0,} {2,1} {1,40} () (a*) \\1 \\10".split(" "),
    ..."\\d \\D \\w \\W \\s \\i \\I \\c \\C \\p{ \\p{L} \\P{Lu} \\p{Is \\p{IsNone} \\p{__proto__} \\$ \\u".split(" "),
  ],
  check({ bytes, variant }) {
    const source = bytes.toString();
    const flags = FLAGS[variant % FLAGS.length];
    const schemaPattern = attempt(RegexError, () => new Pattern(source, variant % 2 ? "1.0" : "1.1"));
    const verdicts = schemaPattern && TEXTS.map((text) => schemaPattern.matches(text));
    const compiled = attempt(RegexError, () => compileXPathRegex(source, flags));
    if (!compiled) return schemaPattern !== undefined;
    attempt(XPathError, () => {
      const run = new Run({}, { checkpoint: timeLimit() });
      const [regex, stepwise] = [new Regex(compiled), new Backtracker(compiled)];
      for (const text of TEXTS) {
        requireSame(
          "the two XPath matchers differ",
          [text, !!stepwise.find(text, 0, run)],
          [text, regex.test(text, run)],
        );
      }
      // Only these two characters mean something else in XPath.
      if (!verdicts || /[$^]/.test(source.replaceAll("[^", "["))) return;
      const anchored = attempt(RegexError, () => new Regex(compileXPathRegex(`^(?:${source})$`)));
      if (anchored)
        requireSame(
          "XSD and XPath differ",
          verdicts,
          TEXTS.map((text) => anchored.test(text, run)),
        );
    });
    return true;
  },
};
