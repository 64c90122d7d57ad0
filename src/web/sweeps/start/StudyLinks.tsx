import { Link } from '@tanstack/react-router'
import { Crosshair, Grid3x3 } from 'lucide-react'
import type { ReactNode } from 'react'
import type { FormDraft, FormSpec } from '../../form/read-form'
import { buttonClass } from '../../ui/Button'

/** What a study is of, as its start page's address has it. */
export interface StudySearch {
  package?: string
  function?: string
  workflow?: string
}

interface StudyLinksProps {
  of: StudySearch
  spec: FormSpec
  draft: FormDraft
}

// A draft may hold files, so it cannot travel in the address.
let handedOver: StudyLinksProps | undefined

/** The form that was open when a study of this was begun. */
export function formLeftFor(search: StudySearch): StudyLinksProps | undefined {
  const isSame = (['package', 'function', 'workflow'] as const).every(
    (key) => handedOver?.of[key] === search[key],
  )
  return isSame ? handedOver : undefined
}

/** Lead from a form to a sweep or a goal seek, and take along what was typed. */
export function StudyLinks(props: StudyLinksProps): ReactNode {
  if (props.spec.inputs.length === 0 && !props.spec.acceptsUnknownInputs) return null
  const link = {
    search: props.of,
    className: buttonClass({ variant: 'quiet', small: true }),
    onClick: () => {
      handedOver = props
    },
  }
  return (
    <div className="flex gap-1">
      <Link to="/sweeps/new" {...link}>
        <Grid3x3 size={13} /> Sweep
      </Link>
      <Link to="/seeks/new" {...link}>
        <Crosshair size={13} /> Goal seek
      </Link>
    </div>
  )
}
