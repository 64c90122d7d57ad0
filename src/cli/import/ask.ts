import type { ErrorDetail } from '../../api/schemas/common'
import { shellWord } from '../../client/shell-word'
import { answering, type ImportOptions, type Question } from '../../model/imports'
import { EXIT, Failure } from '../failure'
import { printableLine } from '../printable'
import type { Terminal } from '../terminal'

function choiceLines({ choices }: Question, lead: (value: string, index: number) => string): string[] {
  const leads = choices.map(({ value }, index) => lead(value, index))
  const width = Math.max(...leads.map(({ length }) => length))
  return choices.map(({ label }, at) =>
    `  ${printableLine(`${leads[at]?.padEnd(width)}  ${label}`)}`.trimEnd(),
  )
}

/** Puts an import's question to a person. With nobody to ask, it fails with the choices and their flag. */
export async function ask(
  terminal: Terminal,
  question: Question,
  detail: ErrorDetail,
): Promise<ImportOptions> {
  const { option, text, choices, multiple } = question
  if (!process.stdin.isTTY) {
    const lines = choiceLines(question, (value) => `--${option} ${shellWord(value)}`)
    const message = [`${text} Add ${multiple ? 'one or more' : 'one'} of these:`, ...lines].join('\n')
    throw new Failure(EXIT.wrongCall, { ...detail, message })
  }
  const lines = choiceLines(question, (value, index) => `${index + 1}. ${value}`)
  terminal.note([printableLine(text), ...lines].join('\n'))
  for (;;) {
    const answer = await terminal.ask(multiple ? 'Numbers or names, or "all": ' : 'Number or name: ')
    if (!answer) throw new Failure(EXIT.failed, 'Nothing was imported.')
    const values = choices.map(({ value }) => value)
    const words = multiple && !values.includes(answer) ? answer.split(/[\s,]+/).filter(Boolean) : [answer]
    const picked = words.map((word) => (values.includes(word) ? word : values[Number(word) - 1]))
    const chosen = multiple && answer === 'all' ? values : picked.filter((value) => value !== undefined)
    if (chosen.length >= Math.max(words.length, 1)) return answering(question, chosen)
    terminal.note(`Give a number from 1 to ${choices.length}, or nothing to stop.`)
  }
}
