const PIECE_LENGTH = 1 << 13;

/** A long text that is written from start to end, with slots that can be filled later. */
export class Pieces {
  private readonly pieces: string[] = [];
  private tail = "";

  write(text: string): void {
    this.tail += text;
    if (this.tail.length > PIECE_LENGTH) this.cut();
  }

  /** Returns a slot that holds `text` until it is filled. */
  reserve(text = ""): number {
    this.cut();
    return this.pieces.push(text) - 1;
  }

  fill(slot: number, text: string): void {
    this.pieces[slot] = text;
  }

  toString(): string {
    return this.pieces.join("") + this.tail;
  }

  private cut(): void {
    // Reading a character makes V8 flatten the concatenation, so that its parts die young.
    if (this.tail.charCodeAt(0) >= 0) this.pieces.push(this.tail);
    this.tail = "";
  }
}
