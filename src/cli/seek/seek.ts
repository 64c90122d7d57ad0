import type { SeekRequest, SeekView } from '../../api/schemas/seeks'
import { apiPath } from '../../client/api-client'
import { counted } from '../../model/wording'
import { EXIT, Failure } from '../failure'
import { beginWork, exitUnfinished } from '../follow'
import { paragraphs } from '../layout'
import { printableText } from '../printable'
import { readCall } from '../run/call'
import { gatherInputs } from '../run/inputs'
import { uploadFiles } from '../run/upload-files'
import type { Session } from '../session'
import { watch } from '../sweep/finish'
import { findTarget } from '../sweep/target'

export interface SeekOptions {
  vary: string[]
  goal: string[]
  largest?: boolean
  input?: string
  workflow?: boolean
}

export async function seek(
  session: Session,
  name: string,
  words: string[],
  options: SeekOptions,
): Promise<void> {
  const { functionName, assignments } = readCall(words)
  const [input = '', ...range] = theOne('--vary', options.vary).split('=')
  const goal = theOne('--goal', options.goal)
  const target = await findTarget(session, name, functionName, options.workflow)
  const { payload, files } = await gatherInputs(target.inputs, assignments, options.input)
  const body: SeekRequest = {
    target: target.reference,
    inputs: payload,
    file_inputs: await uploadFiles(session, target.uploads, files),
    vary: { input, range: range.join('=') },
    goal,
    prefer: options.largest ? 'largest' : 'smallest',
  }
  const api = await session.api()
  beginWork(session)
  const { id } = await watch(session, await api.post<SeekView>('/seeks', { body }))
  const ended = await api.get<SeekView>(apiPath`/seeks/${id}`)
  if (ended.outcome !== 'found') exitUnfinished(session)
  session.terminal.result(ended, () => seekText(ended))
}

/** A second one that was dropped would give an answer that does not meet it. */
function theOne(option: string, [first = '', ...others]: string[]): string {
  if (others.length === 0) return first
  throw new Failure(EXIT.wrongCall, `A goal seek has one input and one goal, so give ${option} once.`)
}

function seekText({ id, statement, error, warnings, notes, answer, closest, trials }: SeekView): string {
  const shown = answer ?? closest
  const command = shown?.job_id ? `show ${shown.job_id}` : shown?.run_id && `workflow show ${shown.run_id}`
  const more = [
    command && `${answer ? 'Its' : 'The closest'} ${shown?.job_id ? 'job' : 'run'}: toolcrib ${command}`,
    `All ${counted(trials.length, 'run')}: toolcrib sweeps show ${id} --out FILE`,
  ]
  const cautions = warnings.map((warning) => `Warning: ${warning}`)
  return printableText(
    paragraphs(statement, error, cautions.join('\n'), notes.join('\n'), more.filter(Boolean).join('\n')),
  )
}
