import { type ReactNode, useState } from 'react'
import type { FunctionView } from '../../api/schemas/packages'
import { currentSession } from '../api/session'
import { CodeBlock } from '../ui/CodeBlock'
import { Panel } from '../ui/Panel'
import { Segmented } from '../ui/Segmented'
import { Select } from '../ui/Select'
import { cliCall, curlCall, pythonCall } from './snippets'

const CALLS = { curl: curlCall, Python: pythonCall, CLI: cliCall }
const STYLES = Object.keys(CALLS) as (keyof typeof CALLS)[]

export function CallPanel({
  functions,
  reference,
}: {
  functions: FunctionView[]
  reference: string
}): ReactNode {
  const [style, setStyle] = useState<keyof typeof CALLS>('curl')
  const [name, setName] = useState<string>()
  const fn = functions.find((candidate) => candidate.name === name) ?? functions[0]
  if (!fn) return null
  return (
    <Panel title="Call it from a script">
      <div className="flex flex-col gap-3 p-4">
        <div className="flex flex-wrap gap-3">
          <Select aria-label="Function" value={fn.name} onChange={(event) => setName(event.target.value)}>
            {functions.map((candidate) => (
              <option key={candidate.name}>{candidate.name}</option>
            ))}
          </Select>
          <Segmented
            aria-label="Language"
            value={style}
            onChange={setStyle}
            options={STYLES.map((value) => ({ value, label: value }))}
          />
        </div>
        <CodeBlock name="the call">
          {CALLS[style]({
            origin: location.origin,
            needsToken: currentSession() !== null,
            reference,
            functionName: fn.name,
            inputs: fn.ports.inputs,
          })}
        </CodeBlock>
        <p className="text-xs text-muted">
          The values are only examples. A number may be text with a unit, and a bare one is in the unit of its
          port. The{' '}
          <a href="/api/docs" className="link">
            API reference
          </a>{' '}
          has the rest.
        </p>
      </div>
    </Panel>
  )
}
