import type { Documents } from "./documents";
import type { OpenDocument } from "./open-document";

const BYTES_WORTH_A_COLLECTION = 4e6;

/** Longer than a first validation of a few megabytes, which should not wait for a collection. */
const DELAY_MILLISECONDS = 1000;

/**
 * The message that opens a file leaves several copies of its text behind, and a closed file leaves its tree. V8 keeps
 * both for as long as the server is idle, so it is asked to collect them when typing has stopped.
 */
export function releaseMemoryOf(documents: Documents): void {
  let bytes = 0;
  let timer: NodeJS.Timeout | undefined;
  const release = async (): Promise<void> => {
    bytes = 0;
    await documents.pause.over();
    await collectGarbage();
  };
  const count = ({ text }: OpenDocument): void => {
    if ((bytes += text.length) < BYTES_WORTH_A_COLLECTION) return;
    clearTimeout(timer);
    timer = setTimeout(() => void release(), DELAY_MILLISECONDS).unref();
  };
  documents.listen({ changed: (open, edits) => edits ?? count(open), closed: count });
}

/** A session within the process, which opens no port. */
async function collectGarbage(): Promise<void> {
  try {
    const session = new (await import("node:inspector/promises")).Session();
    session.connect();
    await session.post("HeapProfiler.collectGarbage");
    session.disconnect();
  } catch {
    // A Node that was built without the inspector collects later.
  }
}
