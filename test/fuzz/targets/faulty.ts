/** A child process whose targets go wrong on purpose, to show that the fuzzer notices. */
import { runJob } from "../child";

const seeds = { samples: ["one two three"], words: ["<!>"] };

runJob({
  throws: { ...seeds, check: ({ bytes }) => !bytes.includes("<!>") || JSON.parse("{") },
  hangs: {
    ...seeds,
    check() {
      for (;;);
    },
  },
});
