/** What an expression's value depends on, besides its variables. */
export const enum Uses {
  Nothing = 0,
  Item = 1,
  Position = 2,
  Size = 4,
  /** Only the document that the context node is in. */
  Root = 8,
  /** It makes new nodes, writes a trace, or calls a function that might. */
  Effects = 16,
  Focus = Item | Position | Size | Root,
}
