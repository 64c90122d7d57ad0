import type { ComponentProps } from 'react'
import type { Form } from '../form/Form'
import type { FormReading } from '../form/read-form'
import type { JobInUrl } from './use-job-in-url'
import type { Run } from './use-run'
import type { ToolForm } from './use-tool-form'

/** What each layout of a tool's page is made from. */
export interface LayoutProps {
  form: ToolForm
  /** For the `Form`, whichever way it is arranged. */
  fields: Pick<ComponentProps<typeof Form>, 'spec' | 'draft' | 'onChange' | 'problems' | 'refusals'>
  reading: FormReading
  run: Run
  canRun: boolean
  inUrl: JobInUrl
}
