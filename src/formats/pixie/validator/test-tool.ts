import { writeJson } from '../../../model/json'
import type { Check, FixtureUpdate, Observations } from '../../../model/report'
import type { Values } from '../../../model/values/value'
import { GRACE_SECONDS, type ToolProcess } from '../../../runtimes/service/tool-process'
import type { StreamEvent } from '../../../runtimes/service/tool-replies'
import { withLines } from '../../findings'
import type { Tested } from '../../format'
import { encodingAdvice } from '../../python-sources'
import { MOST_DIFFERENCES } from '../fixtures/compare/comparator'
import { differences } from '../fixtures/compare/differences'
import { EXACT } from '../fixtures/compare/numbers'
import { type Reference, readReference } from '../fixtures/reference'
import { FixtureRun } from '../fixtures/run-fixtures'
import { type CheckName, ToolFindings } from './checks'
import { findExcuse, unsetSecrets } from './gate'
import { checkReply, sampleInputs } from './sample'
import { shownSample, shownSides } from './shown'
import { attempt, outputKindsOf, postRun, reasonOf, type Subject } from './subject'

const STREAM_SECONDS = 10
const SPARE_SECONDS = 5
const LOG_LINES = 15
const SCHEMA_CHARACTERS = 200

/** Checks 6 to 12, on a process of their own. */
export async function testTool(subject: Subject, occasion: 'validate' | 'deploy'): Promise<Tested> {
  const trial = new ToolTrial(subject)
  await trial.run()
  const { checks } = trial.findings
  const failed = checks.filter(({ status }) => status === 'fail')
  const mayBeExcused = occasion === 'deploy' && failed.length > 0 && !trial.isWrong
  const excuse = mayBeExcused ? findExcuse(subject, failed, trial.log ?? '') : null
  if (excuse) for (const check of failed) check.details = [excuse, check.details].filter(Boolean).join('\n')
  const isShown = (check: Check): boolean =>
    !subject.scope.referenceOnly || check.name === 'reference_fixtures_match' || failed.includes(check)
  return {
    checks: checks.filter(isShown),
    gate: excuse ? 'warn' : 'refuse',
    observations: trial.observations(),
  }
}

class ToolTrial {
  readonly findings = new ToolFindings()
  log: string | null = null
  /** It failed in a way that no secret and no network would mend. */
  isWrong = false
  private sample: { inputs: Values; reply?: Values; runId?: string } | undefined
  private updates: FixtureUpdate[] | undefined

  constructor(private readonly subject: Subject) {}

  async run(): Promise<void> {
    const { findings } = this
    const { tool, target, files, scope, context } = this.subject
    const reference = await readReference(files, outputKindsOf(tool), scope, context.limits, findings)
    const running = await findings.unlessRefused(
      'tool_spawns',
      context.runtimes.service.startForChecking(target),
    )
    if (!running) return void findings.conclude('tool_spawns')
    let reachedTheEnd = false
    try {
      reachedTheEnd = await this.drive(running, reference)
    } finally {
      const { killed } = await running.stop()
      this.log = running.log
      const text = `The tool was still running ${GRACE_SECONDS} s after SIGTERM, and had to be killed.`
      if (killed) findings.warn('clean_shutdown', null, text)
    }
    if (reachedTheEnd) findings.conclude('clean_shutdown')
    else this.addLogTo(findings.checks.at(-1), running)
  }

  observations(): Observations {
    const { tool, mask } = this.subject
    const unset = unsetSecrets(this.subject).filter(({ required }) => required)
    return {
      sample_inputs: this.sample ? shownSample(this.sample.inputs, mask) : null,
      sample_output: this.sample?.reply ? shownSample(this.sample.reply, mask) : null,
      spawn_log: this.log,
      warnings: unset.map(
        ({ key }) =>
          `Checked without the required secret ${key}. To set it: toolcrib secret set ${tool.id} ${key}`,
      ),
      ...(this.updates && { fixture_updates: this.updates }),
    }
  }

  /** False when a check failed that ends the report. */
  private async drive(running: ToolProcess, reference: Reference): Promise<boolean> {
    const { referenceOnly, updateFixtures } = this.subject.scope
    const ready = await attempt(running.ready())
    if (!this.conclude('tool_spawns', ready.ok ? null : reasonOf(ready))) return false
    if (!referenceOnly && !(await this.checkSchema(running))) return false
    const needsSample = !referenceOnly || (updateFixtures && reference.files === 0)
    if (needsSample && !(await this.checkSample(running))) return false
    if (!referenceOnly) await this.checkStream(running)

    this.isWrong ||= this.findings.check('reference_fixtures_match').status === 'fail'
    const fixtures = new FixtureRun(this.subject, reference, running, this.findings)
    this.findings.checks.push(await fixtures.run(this.sample))
    this.isWrong ||= fixtures.isWrong
    if (updateFixtures) this.updates = fixtures.updates
    return true
  }

  private async checkSchema(running: ToolProcess): Promise<boolean> {
    const { tool, mask } = this.subject
    const served = await attempt(running.schema(), '/schema did not answer in time.')
    if (!served.ok) return this.conclude('schema_matches_disk', reasonOf(served))
    const found = differences(tool.written, served.value, EXACT, '').take(MOST_DIFFERENCES)
    const lines = found.toArray().map((difference) => {
      const sides = shownSides(difference, SCHEMA_CHARACTERS, mask)
      const side = (name: 'expected' | 'actual'): string =>
        difference[name] === undefined ? 'nothing' : writeJson(sides[name])
      return `${difference.path.slice(1) || 'At the top'}: tool.json has ${side('expected')}, and /schema has ${side('actual')}`
    })
    this.isWrong ||= lines.length > 0
    const headline = '/schema differs from tool.json. Have it give that file, unchanged.'
    return this.conclude('schema_matches_disk', lines.length > 0 ? withLines(headline, lines) : null)
  }

  private async checkSample(running: ToolProcess): Promise<boolean> {
    const { tool } = this.subject
    const inputs = sampleInputs(tool)
    const seconds = tool.validatorTimeoutOverride ?? tool.maxRuntimeSeconds + SPARE_SECONDS
    const whenLate = `/run did not answer within ${seconds} s. validator_timeout_override in tool.json gives it longer.`
    const ran = await postRun(running, inputs, seconds, whenLate)
    this.sample = { inputs, ...(ran.ok && ran.value) }
    if (!this.conclude('sample_run_succeeds', ran.ok ? null : reasonOf(ran)) || !ran.ok) return false
    checkReply(tool, ran.value.reply, this.findings)
    return this.findings.conclude('output_conforms')
  }

  private async checkStream(running: ToolProcess): Promise<void> {
    const { findings } = this
    const runId = this.sample?.runId
    if (runId === undefined || !this.subject.tool.outputs.some(({ streaming }) => streaming)) {
      findings.checks.push(findings.partialCheck('streaming_check', 'No output has "streaming": true.'))
      return
    }
    const events: StreamEvent[] = []
    const takeOne = (event: StreamEvent): 'stop' => {
      events.push(event)
      return 'stop'
    }
    const signal = AbortSignal.timeout(STREAM_SECONDS * 1000)
    const opened = await attempt(running.stream(runId, takeOne, signal))
    const wasSilent = signal.aborted && events.length === 0
    // The rest of this run is not wanted, and could hold up the fixtures.
    await running.cancel(runId)
    const [first] = events
    if (first?.name === 'error')
      findings.warn('streaming_check', null, withLines('/stream began with an error.', [first.data]))
    let fault: string | null = null
    if (wasSilent) fault = `/stream was silent for ${STREAM_SECONDS} s.`
    else if (!opened.ok) fault = reasonOf(opened)
    else if (!opened.value)
      fault = 'An output has "streaming": true, but GET /stream?run_id= is not found for the sample run.'
    else if (!first) fault = '/stream closed without an event. Each is "data: <JSON>" and a blank line.'
    this.conclude('streaming_check', fault)
  }

  private conclude(name: CheckName, fault: string | null): boolean {
    if (fault !== null) this.findings.fail(name, null, fault)
    return this.findings.conclude(name)
  }

  /** Once the process is gone, all that it printed has been read. */
  private addLogTo(check: Check | undefined, running: ToolProcess): void {
    if (!check || !['tool_spawns', 'sample_run_succeeds'].includes(check.name)) return
    const tail = this.subject.mask(running.log).trimEnd().split('\n').slice(-LOG_LINES).join('\n')
    const advice = encodingAdvice(tail, this.subject.files)
    check.details = [check.details, tail, ...advice].filter(Boolean).join('\n') || null
  }
}
