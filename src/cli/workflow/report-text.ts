import { counted } from '../../model/wording'
import { FINDING_KINDS, FINDING_TITLES, type GraphReport, problemsOf } from '../../model/workflows/report'
import { indent, paragraphs } from '../layout'

/** The findings under their headings. One with a line starts as `file:12:`, which editors can follow. */
export function findingsText(report: GraphReport, file: string): string {
  const groups = FINDING_KINDS.filter((kind) => report[kind].length > 0).map((kind) => {
    const lines = report[kind].map(({ reason, line }) =>
      line === undefined ? reason : `${file}:${line}: ${reason}`,
    )
    return `${FINDING_TITLES[kind]}\n${indent(lines.join('\n'))}`
  })
  return paragraphs(...groups)
}

export function reportText(report: GraphReport, file: string): string {
  const counts = `${counted(problemsOf(report).length, 'problem')}, ${counted(report.warnings.length, 'warning')}`
  return paragraphs(
    findingsText(report, file),
    `The workflow is ${report.valid ? 'valid' : 'not valid'} (${counts}).`,
  )
}
