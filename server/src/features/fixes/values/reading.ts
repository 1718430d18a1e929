/** What a text that is not of its type may have meant, written as the type wants it. */
export interface Reading {
  readonly text: string;
  /** It drops or adds something, or rests on a guess. */
  readonly isGuess?: boolean;
  /** Tells it from the other readings: `4 March 1998`. */
  readonly gloss?: string;
}

export function asGuess(reading: Reading): Reading {
  return { ...reading, isGuess: true };
}
