import path from "node:path";
import { LoadError, type ResourceRequest } from "../../syntax/loader";
import type { Advice } from "../advice";
import { realPath } from "./local-file";
import { isWithin } from "./paths";

const GRAMMAR_FILE = /\.(xsd|dtd|ent|mod|rng|rnc|sch)$/i;
const NETWORK_PATH = /^[\\/]{2}/;

/** A grammar may lie anywhere. The same file asked for as data is data. */
export function isGrammarFile(name: string, purpose: ResourceRequest["purpose"]): boolean {
  return purpose === "grammar" && GRAMMAR_FILE.test(name);
}

/** Which local files one document may read. */
export class ReadPolicy {
  /**
   * @param places The folders and files that are open to the document.
   * @param catalogPlaces More of them, which are costly to find, so they are asked for last.
   */
  constructor(
    private readonly places: readonly string[],
    private readonly catalogPlaces: () => readonly string[],
    private readonly advice: Advice,
  ) {}

  /** Merely asking about `\\host\share` makes Windows log in there, so only shares that the user named are touched. */
  mayTouch(file: string): boolean {
    return !NETWORK_PATH.test(file) || this.anyPlace((place) => NETWORK_PATH.test(place) && isWithin(place, file));
  }

  /**
   * Returns the path to read, free of symbolic links. The answer is the same whether or not the file exists.
   * @throws LoadError
   */
  admit(file: string, purpose: ResourceRequest["purpose"]): string {
    if (!this.mayTouch(file)) throw this.refusal(file, "it is on another computer");
    const real = realPath(path.resolve(file));
    if (isGrammarFile(real, purpose)) return real;
    if (this.anyPlace((place) => isWithin(realPath(place), real))) return real;
    const subject = real === file ? "it is" : `it leads to ${real}, which is`;
    throw this.refusal(file, `${subject} outside the folders that this document may read`);
  }

  private anyPlace(test: (place: string) => boolean): boolean {
    return this.places.some(test) || this.catalogPlaces().some(test);
  }

  private refusal(file: string, cause: string): LoadError {
    return new LoadError("refused", `Refused to read ${file}: ${cause}. To allow it, ${this.advice.allowRead}.`);
  }
}
