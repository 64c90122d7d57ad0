import { didYouMean } from '../../../model/suggest'
import { getOwn } from '../../../model/values/own-keys'
import type { Values } from '../../../model/values/value'
import { sampleInput } from '../../../model/widgets/inputs'
import { type OutputKind, readOutput, unwrapOutput } from '../../../model/widgets/outputs'
import { listed, quote } from '../../../model/wording'
import { mayStream } from '../../../runtimes/service/live-outputs'
import { undeclaredKeys } from '../fixtures/judge-reply'
import type { Tool } from '../tool-json'
import type { ToolFindings } from './checks'
import { outputKindsOf } from './subject'

const CHAT_SAMPLE = { messages: [{ role: 'user', content: 'Validation probe message' }], history: [] }

export function sampleInputs({ layout, inputs }: Tool): Values {
  if (layout === 'chat') return CHAT_SAMPLE
  const sent = inputs.filter((input) => input.required || input.default !== undefined)
  return Object.fromEntries(sent.map((input) => [input.name, sampleInput(input)]))
}

/** Check 9. */
export function checkReply(tool: Tool, reply: Values, findings: ToolFindings): void {
  const extra = undeclaredKeys(reply, outputKindsOf(tool))
  for (const port of tool.outputs) {
    const { name } = port
    const kind = port.widget.kind as OutputKind
    const given = getOwn(reply, name)
    const isNull = given !== undefined && unwrapOutput(kind, given).value === null && kind !== 'progress'
    if (given === undefined || isNull) {
      const text = `The output ${name} is ${isNull ? 'null' : 'missing'}`
      if (mayStream(port))
        findings.warn('output_conforms', null, `${text} in the reply of /run. Only its stream can fill it.`)
      else findings.fail('output_conforms', null, `${text}.${isNull ? '' : didYouMean(name, extra)}`)
      continue
    }
    const read = readOutput(kind, given, name)
    if (!read.ok) for (const { message } of read.problems) findings.fail('output_conforms', null, message)
  }
  if (extra.length > 0) {
    findings.warn(
      'output_conforms',
      null,
      `The reply has ${listed(extra.map(quote), 'and')}, which tool.json does not declare.`,
    )
  }
}
