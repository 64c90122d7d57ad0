import type { ComparisonView } from '../../api/schemas/calculations'
import { type Change, isChange, SECTIONS, verdictOf } from '../../model/compare/comparison'
import { EXIT } from '../failure'
import { indent, localTime, paragraphs, table } from '../layout'
import type { Session } from '../session'

export async function compare(session: Session, a: string, b: string, check = false): Promise<void> {
  const comparison = await (await session.api()).get<ComparisonView>('/compare', { query: { a, b } })
  if (check && !comparison.same_outputs) session.exitCode ||= EXIT.failed
  session.terminal.result(comparison, () => comparisonText(comparison))
}

const rowOf = (change: Change): string[] => [
  isChange(change) ? '*' : ' ',
  change.path,
  change.a ?? '(none)',
  change.kind === 'same' && change.a === change.b ? 'the same' : (change.b ?? '(none)'),
  change.by ?? '',
]

function comparisonText(comparison: ComparisonView): string {
  const sides = Object.entries({ A: comparison.a, B: comparison.b }).map(([letter, side]) => [
    letter,
    `${side.kind} ${side.id}`,
    side.reference,
    localTime(side.created_at),
  ])
  const sections = Object.entries(SECTIONS).map(([key, title]) => {
    const rows = comparison[key as keyof typeof SECTIONS].map(rowOf)
    return rows.length > 0 && `${title}\n${indent(table([[' ', '', 'A', 'B'], ...rows]))}`
  })
  return paragraphs(table(sides), ...sections, verdictOf(comparison))
}
