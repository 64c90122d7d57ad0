import { messageOf, Refusal } from '../../../model/refusal'
import type { Scope } from '../../../model/report'
import { fail, type Result, succeed } from '../../../model/result'
import type { Values } from '../../../model/values/value'
import type { OutputKind } from '../../../model/widgets/outputs'
import type { Target } from '../../../runtimes/runtime'
import { ToolFault } from '../../../runtimes/service/tool-fault'
import type { ToolProcess } from '../../../runtimes/service/tool-process'
import type { LoadContext } from '../../format'
import type { PackageFiles } from '../../package-files'
import type { OutputKinds } from '../fixtures/tolerance-file'
import type { Tool } from '../tool-json'
import type { Mask } from './shown'

/** A timer cannot count much further. */
const MOST_SECONDS = 1_000_000

/** A tool that loads, and what is asked about it. */
export interface Subject {
  tool: Tool
  target: Target
  files: PackageFiles
  context: LoadContext
  scope: Scope
  mask: Mask
}

export function outputKindsOf({ outputs }: Tool): OutputKinds {
  return new Map(outputs.map(({ name, widget }) => [name, widget.kind as OutputKind]))
}

/** Makes a call of the tool. What the tool does wrong is a problem; what Toolcrib does wrong is thrown. */
export async function attempt<T>(
  call: Promise<T>,
  whenLate = 'The tool did not answer in time.',
): Promise<Result<T>> {
  try {
    return succeed(await call)
  } catch (error) {
    if (error instanceof ToolFault || error instanceof Refusal) return fail('', messageOf(error))
    if (error instanceof DOMException && error.name === 'TimeoutError') return fail('', whenLate)
    throw error
  }
}

export function reasonOf(result: { problems: { message: string }[] }): string {
  return result.problems.map(({ message }) => message).join(' ')
}

/** Posts `/run`, and gives its reply with the id by which its stream is known. */
export async function postRun(
  running: ToolProcess,
  inputs: Values,
  seconds: number,
  whenLate: string,
): Promise<Result<{ reply: Values; runId: string }>> {
  const id = crypto.randomUUID()
  const request = { id, artifactsFolder: running.artifacts.begin(id).seen, inputs, uploads: [] }
  const signal = AbortSignal.timeout(Math.ceil(Math.min(seconds, MOST_SECONDS) * 1000))
  const ran = await attempt(running.run(request, signal), whenLate)
  if (!ran.ok) return ran
  return succeed({ reply: ran.value, runId: typeof ran.value.run_id === 'string' ? ran.value.run_id : id })
}
