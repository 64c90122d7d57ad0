import type { Command } from 'commander'
import type { AnnotationView } from '../../api/schemas/library'
import { apiPath } from '../../client/api-client'
import type { AnnotationChange } from '../../model/library/annotation'
import { EXIT, Failure } from '../failure'
import { reference } from '../lookup'
import { printableLine } from '../printable'
import type { Session } from '../session'
import { annotationText } from './listing'

interface Options {
  file?: string
  undo?: boolean
}

const RESULT = 'the id of a job, workflow run or sweep'
const RESULT_OR_TOOL = `${RESULT}, or the name of a package or workflow`

export function addAnnotating(program: Command, session: Session): void {
  function command(name: string, description: string, targets: string): Command {
    return program
      .command(name)
      .description(description)
      .argument('<target>', targets)
      .option('--file <name>', "one of the job's files")
      .option('--undo', 'take it off again')
  }

  /** With no change, it only shows what is there. */
  async function send(target: string, { file }: Options, body?: AnnotationChange): Promise<void> {
    const path = apiPath`/annotations/${reference(target)}`
    const api = await session.api()
    const now = await api.json<AnnotationView>(body ? 'PATCH' : 'GET', path, { query: { file }, body })
    const text = annotationText(now) || 'no star, label or tags'
    session.terminal.result(now, printableLine(`${now.kind} ${now.path ?? target}: ${text}`))
  }

  command('star', 'keep a result or a file from pruning, or make a tool a favourite', RESULT_OR_TOOL).action(
    (target: string, options: Options) => send(target, options, { starred: !options.undo }),
  )

  command('label', 'name a result or a file', RESULT)
    .argument('[text...]', 'without it, the label is shown')
    .action((target: string, words: string[], options: Options) => {
      if (options.undo && words.length > 0)
        throw new Failure(EXIT.wrongCall, 'Give a label or --undo, not both.')
      return send(target, options, options.undo || words.length > 0 ? { label: words.join(' ') } : undefined)
    })

  command('tag', 'tag a result, a file or a tool', RESULT_OR_TOOL)
    .argument('[tags...]', 'without them, the tags are shown')
    .action((target: string, tags: string[], options: Options) => {
      if (tags.length > 0)
        return send(target, options, options.undo ? { remove_tags: tags } : { add_tags: tags })
      if (options.undo) throw new Failure(EXIT.wrongCall, 'Name the tags to take off.')
      return send(target, options)
    })
}
