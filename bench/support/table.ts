import { median } from './load'

export interface Target {
  relation: '<' | '≤' | '≥'
  /** On the ratio where the row has a baseline, else on the figure itself. */
  bound: number
}

export interface Row {
  label: string
  unit: string
  /** One from each round. The row's figure is their median. */
  figures: number[]
  /** The peer's figures, from the same rounds. */
  baseline?: number[]
  target?: Target
}

export interface Outcome {
  title: string
  rows: Row[]
  notes: string[]
}

export function missesTarget({ figures, baseline, target }: Row): boolean {
  if (!target) return false
  const value = median(figures) / (baseline ? median(baseline) : 1)
  return !{ '<': value < target.bound, '≤': value <= target.bound, '≥': value >= target.bound }[
    target.relation
  ]
}

/** As a Markdown table, ready for the docs. */
export function formatOutcome({ title, rows, notes }: Outcome): string {
  const heading = ['What', 'Median', 'Range of rounds', 'Ratio', 'Target', 'Result']
  const body = rows.map(cellsOf)
  const widths = heading.map((name, column) =>
    Math.max(name.length, ...body.map((cells) => cells[column]?.length ?? 0)),
  )
  const lines = [heading, widths.map((width) => '-'.repeat(width)), ...body].map(
    (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(' | ')} |`,
  )
  return [`## ${title}`, '', ...lines, '', ...notes, ''].join('\n')
}

function cellsOf(row: Row): string[] {
  const { label, unit, figures, baseline, target } = row
  return [
    label,
    `${rounded(median(figures))} ${unit}`,
    figures.length > 1 ? `${rounded(Math.min(...figures))} to ${rounded(Math.max(...figures))}` : '',
    baseline ? `${rounded(median(figures) / median(baseline))}×` : '',
    target ? `${target.relation} ${rounded(target.bound)}${baseline ? '×' : ` ${unit}`}` : '',
    target ? (missesTarget(row) ? 'missed' : 'met') : '',
  ]
}

function rounded(value: number): string {
  return value.toLocaleString('en-US', { maximumSignificantDigits: 3 })
}
