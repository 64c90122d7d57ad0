import { Styles } from '@because/forge'
import type { PageProps } from '@because/hype'
import { checkBolt, type Tension } from '$check-bolt'
import { Card, Facts, Form, Problem, Verdict } from '$parts'

export const title = 'Bolt desk'

const SIZES = ['4', '5', '6', '8', '10', '12', '16', '20', '24', '30', '36']
const GRADES = ['4.6', '5.6', '5.8', '6.8', '8.8', '10.9', '12.9']
const FIGURES = new Intl.NumberFormat('en', { maximumSignificantDigits: 4, useGrouping: false })

export default async function BoltDesk({ req }: PageProps) {
  const { size = '10', grade = '8.8', force } = req.query()
  const checked = force === undefined ? null : await checkBolt({ size, grade, force })
  return (
    <main>
      <Styles />
      <header>
        <h1>{title}</h1>
        <p>
          Does an ISO metric bolt with a coarse thread hold this pull? A force with no unit is in newtons.
        </p>
      </header>
      <Card>
        <Form>
          <Choice name="size" label="Thread" prefix="M" options={SIZES} value={size} />
          <Choice name="grade" label="Property class" options={GRADES} value={grade} />
          <div>
            <label for="force">Force</label>
            <input id="force" name="force" value={force} placeholder="10 kN" required />
          </div>
          <button type="submit">Check</button>
        </Form>
      </Card>
      {checked && (
        <Card>{'problem' in checked ? <Problem>{checked.problem}</Problem> : <Result {...checked} />}</Card>
      )}
    </main>
  )
}

interface ChoiceProps {
  name: string
  label: string
  prefix?: string
  options: string[]
  value: string
}

function Choice({ name, label, prefix, options, value }: ChoiceProps) {
  // An address may name a value that is not on offer, and the form must show what was calculated.
  const all = options.includes(value) ? options : [...options, value]
  return (
    <div>
      <label for={name}>{label}</label>
      <select id={name} name={name}>
        {all.map((option) => (
          <option value={option} selected={option === value}>
            {prefix}
            {option}
          </option>
        ))}
      </select>
    </div>
  )
}

function Result({ id, outputs, units }: Tension) {
  const shown = (port: Exclude<keyof typeof outputs, 'passes'>): string =>
    `${FIGURES.format(outputs[port])} ${units[port] ?? ''}`.trim()
  return (
    <>
      <Verdict stress={shown('stress')} used={1 / outputs.safety_factor} fails={!outputs.passes}>
        {outputs.passes ? 'Passes' : 'Does not pass'}, with a safety factor of {shown('safety_factor')}.
      </Verdict>
      <Facts>
        <dt>Yield strength</dt>
        <dd>{shown('yield_strength')}</dd>
        <dt>Stress area</dt>
        <dd>{shown('stress_area')}</dd>
        <dt>Pitch</dt>
        <dd>{shown('pitch')}</dd>
      </Facts>
      <a href={`${process.env.TOES_URL}/jobs/${id}`}>The job, with its exact values</a>
    </>
  )
}
