import { lazy, type ReactNode, Suspense, useState } from 'react'
import { writeJson } from '../../../../model/json'
import type { ObjectType } from '../../../../model/types/port-type'
import { optionsOf } from '../../../../model/widgets/inputs/kinds'
import { CodeBlock } from '../../../ui/CodeBlock'
import { scrollsByKeys } from '../../../ui/focus'
import { Loading } from '../../../ui/states'
import type { FieldProps } from '../../widget'
import { CodeEditor } from './CodeEditor'
import type { TextProps } from './text'

const Markdown = lazy(() => import('../../../ui/Markdown'))

export function CodeField({ port, draft, onChange, control }: TextProps): ReactNode {
  return (
    <CodeEditor
      text={draft.text}
      onChange={(text) => onChange({ text })}
      language={optionsOf(port).language ?? ''}
      attributes={control}
    />
  )
}

export function MarkdownField({ draft, onChange, label, control }: TextProps): ReactNode {
  const [previewing, setPreviewing] = useState(false)
  return (
    <div className="flex flex-col gap-1">
      <CodeEditor
        text={draft.text}
        onChange={(text) => onChange({ text })}
        language="markdown"
        attributes={control}
        isProse
      />
      <details onToggle={({ currentTarget }) => setPreviewing(currentTarget.open)}>
        <summary aria-label={`Preview ${label}`} className="w-fit text-xs text-muted">
          Preview
        </summary>
        {previewing && (
          <div ref={scrollsByKeys} className="mt-1 max-h-80 overflow-auto rounded-md border p-3">
            <Suspense fallback={<Loading />}>
              <Markdown>{draft.text}</Markdown>
            </Suspense>
          </div>
        )}
      </details>
    </div>
  )
}

export function JsonField({ port, draft, onChange, control }: FieldProps<ObjectType, string>): ReactNode {
  const { schema } = optionsOf(port)
  return (
    <div className="flex flex-col gap-1">
      <CodeEditor text={draft} onChange={onChange} language="json" attributes={control} />
      {schema && (
        <details>
          <summary className="mb-1 w-fit text-xs text-muted">Schema</summary>
          <CodeBlock name="the schema">{writeJson(schema, 2)}</CodeBlock>
        </details>
      )}
    </div>
  )
}
