import { useQuery } from '@tanstack/react-query'
import type { ReactNode } from 'react'
import type { PackageView } from '../../../api/schemas/packages'
import type { SweepRequest, SweepSummary } from '../../../api/schemas/sweeps'
import { apiPath } from '../../../client/api-client'
import type { Port } from '../../../model/types/port-type'
import { api, ONCE_PER_VISIT } from '../../api/client'
import { EMPTY_FORM, type FormDraft, type FormSpec, withoutChanged } from '../../form/read-form'
import { Page } from '../../ui/Page'
import { LoadedPage } from '../../ui/states'
import { SuggestionSource } from '../../widgets/inputs/named/autocomplete'
import { fetchVersion } from '../../workflows/api'
import { StudyContext, titleOf } from '../links'
import { formLeftFor, type StudySearch } from './StudyLinks'

/** A function or a workflow, at the version whose ports the form shows. */
export interface Subject {
  target: SweepRequest['target']
  about: SweepSummary['target']
  spec: FormSpec
  outputs: Port[]
  uploadPath: string
  firstDraft: FormDraft
}

const NO_IDS = { version_id: null, package_id: null, workflow_id: null, function_name: null }

async function loadWorkflow(workflow: string): Promise<Omit<Subject, 'firstDraft'>> {
  const { id, signature, version, workflow_id } = await fetchVersion(workflow)
  return {
    target: { workflow: id },
    about: { ...NO_IDS, kind: 'workflow', name: signature.name, version: String(version), workflow_id },
    spec: { inputs: signature.inputs, acceptsUnknownInputs: false },
    outputs: signature.outputs,
    uploadPath: '/workflow-uploads',
  }
}

async function loadFunction({
  package: reference,
  function: name,
}: StudySearch): Promise<Omit<Subject, 'firstDraft'>> {
  if (!reference) throw new Error('Open a tool or a workflow first, and start from its form.')
  const pkg = await api.get<PackageView>(apiPath`/packages/${reference}`)
  const fn = pkg.functions.find((one) => one.name === name)
  if (!fn) throw new Error(pkg.error ?? `${pkg.name} has no function named ${name}.`)
  return {
    target: { package: fn.version_id, function: fn.name },
    about: { ...NO_IDS, kind: 'function', name: pkg.name, version: fn.version, function_name: fn.name },
    spec: { inputs: fn.ports.inputs, acceptsUnknownInputs: fn.accepts_unknown_inputs },
    outputs: fn.ports.outputs,
    uploadPath: apiPath`/packages/${fn.version_id}/functions/${fn.name}/uploads`,
  }
}

async function loadSubject(search: StudySearch): Promise<Subject> {
  const subject = await (search.workflow ? loadWorkflow(search.workflow) : loadFunction(search))
  const left = formLeftFor(search)
  return { ...subject, firstDraft: left ? withoutChanged(left.draft, left.spec, subject.spec) : EMPTY_FORM }
}

interface StartPageProps {
  search: StudySearch
  noun: string
  description: string
  children: (subject: Subject) => ReactNode
}

/** The page on which a sweep or a goal seek is set up. */
export function StartPage({ search, noun, description, children }: StartPageProps): ReactNode {
  const query = useQuery({
    queryKey: ['study-subject', search],
    queryFn: () => loadSubject(search),
    ...ONCE_PER_VISIT,
  })
  const { target } = query.data ?? {}
  return (
    <LoadedPage query={query}>
      {(subject) => (
        <Page
          title={`${noun}: ${titleOf(subject.about)}`}
          description={description}
          context={<StudyContext target={subject.about} />}
        >
          {target && 'package' in target ? (
            <SuggestionSource value={{ pkg: target.package, fn: target.function }}>
              {children(subject)}
            </SuggestionSource>
          ) : (
            children(subject)
          )}
        </Page>
      )}
    </LoadedPage>
  )
}
