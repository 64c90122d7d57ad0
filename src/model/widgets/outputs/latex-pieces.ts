export interface LatexPiece {
  kind: 'text' | 'inline' | 'display'
  source: string
}

// An escape is matched too, so that `\$` and `\\[2pt]` open nothing.
const DELIMITED =
  /\$\$([\s\S]+?)\$\$|\\\[([\s\S]+?)\\\]|\$((?:\\[\s\S]|[^$\\])+)\$|\\\(([\s\S]+?)\\\)|\\[\s\S]/g

/** Splits text into formulas and the words between them. Without delimiters, it is all one formula. */
export function latexPieces(latex: string): LatexPiece[] {
  const pieces: LatexPiece[] = []
  let end = 0
  const addText = (source: string): void => {
    if (source.trim() !== '') pieces.push({ kind: 'text', source })
  }
  for (const match of latex.matchAll(DELIMITED)) {
    const [whole, dollars, brackets, dollar, parentheses] = match
    const display = dollars ?? brackets
    const source = display ?? dollar ?? parentheses
    if (source === undefined) continue
    addText(latex.slice(end, match.index))
    pieces.push({ kind: display === undefined ? 'inline' : 'display', source })
    end = match.index + whole.length
  }
  addText(latex.slice(end))
  // In `x = 1 \text{ if $y$}` the dollars are within the formula, and the rest is no prose.
  const isOneFormula =
    end === 0 || pieces.some(({ kind, source }) => kind === 'text' && /\\[a-z]+\{[^}]*$/i.test(source))
  if (isOneFormula) return [{ kind: 'display', source: latex }]
  return pieces.length === 1 ? pieces.map(({ source }) => ({ kind: 'display', source })) : pieces
}
