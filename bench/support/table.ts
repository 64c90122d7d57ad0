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
  /** With several, the easier one first. */
  target?: Target | Target[]
}

export interface Outcome {
  title: string
  rows: Row[]
  notes: string[]
}

/** A count whose target is none. */
export function noneOf(label: string, count: number): Row {
  return { label, unit: '', figures: [count], target: { relation: '≤', bound: 0 } }
}

const targetsOf = ({ target = [] }: Row): Target[] => [target].flat()

function meets({ figures, baseline }: Row, { relation, bound }: Target): boolean {
  const value = median(figures) / (baseline ? median(baseline) : 1)
  return { '<': value < bound, '≤': value <= bound, '≥': value >= bound }[relation]
}

export const missesTarget = (row: Row): boolean => targetsOf(row).some((target) => !meets(row, target))

/** One Markdown table, with each benchmark's notes below it. */
export function formatOutcomes(outcomes: Map<string, Outcome>): string {
  const heading = ['Name', 'What', 'Median', 'Range of rounds', 'Ratio', 'Target']
  const body = [...outcomes].flatMap(([name, { title, rows }]) => [
    [name, `**${title}**`],
    ...rows.map((row) => ['', ...cellsOf(row)]),
  ])
  const widths = heading.map((name, column) =>
    Math.max(name.length, ...body.map((cells) => cells[column]?.length ?? 0)),
  )
  const lines = [heading, widths.map((width) => '-'.repeat(width)), ...body].map(
    (cells) => `| ${widths.map((width, column) => (cells[column] ?? '').padEnd(width)).join(' | ')} |`,
  )
  const notes = [...outcomes].flatMap(([name, outcome]) => outcome.notes.map((note) => `- ${name}: ${note}`))
  return [...lines, '', ...notes].join('\n')
}

function cellsOf(row: Row): string[] {
  const { label, unit, figures, baseline } = row
  const verdict = (target: Target): string =>
    `${target.relation} ${rounded(target.bound)}${baseline ? '×' : ` ${unit}`} ${meets(row, target) ? 'met' : '**missed**'}`
  return [
    label,
    `${rounded(median(figures))} ${unit}`,
    figures.length > 1 ? `${rounded(Math.min(...figures))} to ${rounded(Math.max(...figures))}` : '',
    baseline ? `${rounded(median(figures) / median(baseline))}×` : '',
    targetsOf(row).map(verdict).join('; '),
  ]
}

function rounded(value: number): string {
  return value.toLocaleString('en-US', { maximumSignificantDigits: 3 })
}
