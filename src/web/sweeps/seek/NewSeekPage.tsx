import { useSearch } from '@tanstack/react-router'
import { type ReactNode, useState } from 'react'
import type { Result } from '../../../model/result'
import { boundsOf, choicesOf, readDomain } from '../../../model/seek/domain'
import { canAimAt, type Relation, readGoal } from '../../../model/seek/goal'
import { leafPlacesOf, pathOf } from '../../../model/sweeps/columns'
import { InputNames } from '../../../model/sweeps/headers'
import { unitOf } from '../../../model/types/type-units'
import { Choice, TextField } from '../../ui/fields'
import { Panel } from '../../ui/Panel'
import { useOtherInputs } from '../start/other-inputs'
import { StartPage, type Subject } from '../start/StartPage'
import { StudyForm } from '../start/StudyForm'
import { exampleOf, variablesOf } from '../start/sources'

const RELATION_WORDS: [Relation, string][] = [
  ['<=', 'at most'],
  ['<', 'under'],
  ['=', 'equal to'],
  ['>=', 'at least'],
  ['>', 'over'],
]
const PREFERENCES = [
  ['smallest', 'smallest'],
  ['largest', 'largest'],
] as const
const AMONG_WORDS = [
  ['smallest', 'first'],
  ['largest', 'last'],
] as const

export function NewSeekPage(): ReactNode {
  return (
    <StartPage
      search={useSearch({ from: '/seeks/new' })}
      noun="Goal seek"
      description="Finds the value of one input at which an output meets a target."
    >
      {(subject) => <NewSeek subject={subject} />}
    </StartPage>
  )
}

/** Picks one of the names, or takes any where no port declares them. */
function Name({
  names,
  ...field
}: {
  label: string
  names: string[]
  value: string
  onChange: (name: string) => void
}): ReactNode {
  return names.length > 0 ? (
    <Choice options={names.map((name) => [name, name])} {...field} />
  ) : (
    <TextField {...field} />
  )
}

function NewSeek({ subject }: { subject: Subject }): ReactNode {
  const inputs = variablesOf(subject.spec).map(({ name }) => name)
  const outputs = leafPlacesOf(subject.outputs).filter(({ port }) => canAimAt(port.type))
  const [vary, setVary] = useState({ input: inputs[0] ?? '', range: '' })
  const [aim, setAim] = useState({
    output: outputs[0] ? pathOf(outputs[0]) : '',
    relation: '<=' as Relation,
    target: '',
  })
  const [prefer, setPrefer] = useState<'smallest' | 'largest'>('smallest')
  const [typingIn, setTypingIn] = useState<string>()
  const others = useOtherInputs(subject, [vary.input])

  const place = new InputNames(subject.spec).find(vary.input, true)?.place
  const type = place?.port.type
  const domain = place && readDomain(vary.range, place)
  const outputType = outputs.find((output) => pathOf(output) === aim.output)?.port.type
  const words =
    outputType &&
    choicesOf(outputType)
      ?.filter((choice) => typeof choice !== 'number')
      .map(String)
      .toSorted((a, b) => Number(b === 'true') - Number(a === 'true'))
  const isWord = Boolean(words?.length) || outputType?.kind === 'string'
  const target = aim.target || (words?.[0] ?? '')
  const goal = `${aim.output} ${isWord ? '=' : aim.relation} ${target}`
  const read = readGoal(goal, subject.outputs)
  const unit = outputType && unitOf(outputType)
  const isUnordered = domain?.ok && domain.value.kind === 'choices' && !domain.value.numeric

  /** A field's problems wait until it has been filled in and left. */
  const checked = (name: string, text: string, result: Result<unknown> | undefined): object => ({
    problems:
      text && typingIn !== name && result?.ok === false ? result.problems.map(({ message }) => message) : [],
    onFocus: () => setTypingIn(name),
    onBlur: () => setTypingIn(undefined),
  })
  const bounds = place && boundsOf(place.port)
  const hasOwn = bounds ?? (type && choicesOf(type))

  return (
    <div className="grid grid-cols-1 items-start gap-5 lg:grid-cols-2">
      <Panel title="Question">
        <div className="grid grid-cols-2 gap-x-3 gap-y-4 p-4">
          <Choice
            label="Find the"
            options={isUnordered ? AMONG_WORDS : PREFERENCES}
            value={prefer}
            onChange={setPrefer}
          />
          <Name
            label="Value of"
            names={inputs}
            value={vary.input}
            onChange={(input) => setVary({ input, range: '' })}
          />
          <div className="col-span-2">
            <TextField
              label="Within"
              value={vary.range}
              placeholder={bounds ?? exampleOf(type, '')}
              onChange={(range) => setVary({ ...vary, range })}
              help={`A range as FROM..TO, or a list with commas.${hasOwn ? ' Leave it empty for all that the input allows.' : ''}`}
              {...checked('range', vary.range, domain)}
            />
          </div>
          <Name
            label="At which"
            names={outputs.map(pathOf)}
            value={aim.output}
            onChange={(output) => setAim({ ...aim, output, target: '' })}
          />
          {words?.length ? (
            <Name
              label="Is"
              names={words}
              value={target}
              onChange={(word) => setAim({ ...aim, target: word })}
            />
          ) : (
            <>
              <Choice
                label="Is"
                options={isWord ? [['=', 'equal to']] : RELATION_WORDS}
                value={isWord ? '=' : aim.relation}
                onChange={(relation) => setAim({ ...aim, relation })}
              />
              <div className="col-span-2">
                <TextField
                  label="Target"
                  value={aim.target}
                  onChange={(text) => setAim({ ...aim, target: text })}
                  help={[
                    unit && `A number without a unit is in ${unit}.`,
                    !isWord && aim.relation === '=' && 'A tolerance may follow, as +- 0.1.',
                  ]
                    .filter(Boolean)
                    .join(' ')}
                  {...checked('target', aim.target, read)}
                />
              </div>
            </>
          )}
        </div>
      </Panel>
      <StudyForm
        kind="seeks"
        {...{ subject, others }}
        request={domain?.ok && read.ok ? { vary, goal, prefer } : null}
        action="Search"
      />
    </div>
  )
}
