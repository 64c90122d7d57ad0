/** Rows of equal length, each cell as typed. */
export type MatrixDraft = string[][]

export function widthOf(rows: MatrixDraft): number {
  return rows.reduce((widest, row) => Math.max(widest, row.length), 0)
}

export function resized(rows: MatrixDraft, height: number, width: number): MatrixDraft {
  return Array.from({ length: height }, (_, row) =>
    Array.from({ length: width }, (_, column) => rows[row]?.[column] ?? ''),
  )
}

/** A block pasted into the first cell is the whole matrix. Elsewhere it writes over what it covers. */
export function withPasted(rows: MatrixDraft, top: number, left: number, block: string[][]): MatrixDraft {
  const kept = top === 0 && left === 0 ? [] : rows
  const height = Math.max(kept.length, top + block.length)
  const width = Math.max(widthOf(kept), left + widthOf(block))
  return resized(kept, height, width).map((cells, row) =>
    cells.map((cell, column) => block[row - top]?.[column - left] ?? cell),
  )
}
