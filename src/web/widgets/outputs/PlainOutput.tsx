import type { ReactNode } from 'react'
import { writeJson } from '../../../model/json'
import type { PortType } from '../../../model/types/port-type'
import { counted } from '../../../model/wording'
import { CopyButton } from '../../ui/CopyButton'
import { classes } from '../../ui/classes'
import { scrollsByKeys } from '../../ui/focus'
import type { OutputWidget, ViewProps } from '../widget'

const SHOWN_CHARACTERS = 20_000
const SHORT = 24

export function Plain({
  text,
  copy = text,
  label,
  prominent,
}: Pick<ViewProps, 'label' | 'prominent'> & { text: string; copy?: string }): ReactNode {
  const hidden = text.length - SHOWN_CHARACTERS
  const isShort = text.length <= SHORT
  return (
    <div className="flex min-w-0 items-center justify-end in-[.in-a-card]:justify-start">
      <p
        ref={scrollsByKeys}
        className={classes(
          'max-h-72 min-w-0 overflow-y-auto whitespace-pre-wrap',
          isShort && 'mr-18 in-[.in-a-card]:mr-0',
          isShort && prominent && 'text-lg font-medium',
        )}
      >
        {text.slice(0, SHOWN_CHARACTERS) || (
          <span className="text-sm font-normal text-muted">Empty text</span>
        )}
        {hidden > 0 && (
          <span className="text-muted">… Copy it for the other {counted(hidden, 'character')}.</span>
        )}
      </p>
      <CopyButton label={`Copy ${label}`} text={() => copy} />
    </div>
  )
}

export const textOutput: OutputWidget<PortType, string> = {
  View: (props) => <Plain {...props} text={props.value} />,
  fits: (value) => typeof value === 'string',
}

export const booleanOutput: OutputWidget = {
  View: (props) => <Plain {...props} text={props.value ? 'Yes' : 'No'} copy={writeJson(props.value)} />,
  fits: (value) => typeof value === 'boolean',
}

/** For what no other widget fits: null, and empty lists and objects. */
export const jsonOutput: OutputWidget = {
  View: (props) => (
    <Plain
      {...props}
      text={props.value === null ? 'None' : writeJson(props.value)}
      copy={writeJson(props.value)}
    />
  ),
  fits: () => true,
}
