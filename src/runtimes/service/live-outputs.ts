import { describeLimit, type Limits } from '../../model/limits'
import type { Port } from '../../model/types/port-type'
import { getOwn, setOwn } from '../../model/values/own-keys'
import { isRecord, type Value, type Values } from '../../model/values/value'
import { DISPLAY_KEY, unwrapOutput } from '../../model/widgets/outputs'
import { appendColumns, appendPoint, asChart, type Chart } from './grow-chart'
import { ToolFault } from './tool-fault'
import { readPythonJson, type StreamEvent } from './tool-replies'

const kindOf = (port: Port): string => port.widget?.kind ?? ''

export const mayStream = (port: Port): boolean =>
  port.streaming === true || ['stream_text', 'log', 'progress'].includes(kindOf(port))

const isText = (port: Port): boolean =>
  ['text', 'stream_text'].includes(kindOf(port)) ||
  (port.streaming === true && ['markdown', 'code', 'latex'].includes(kindOf(port)))

/** A run's outputs: the reply of `/run`, with each event of its stream applied. Scalars are unwrapped. */
export class LiveOutputs {
  readonly values: Values = {}
  private readonly ports: Map<string, Port>
  private readonly ended = new Set<Port>()
  private appended = false
  private appendedBytes = 0

  constructor(
    private readonly outputs: Port[],
    reply: Values,
    private readonly limits: Limits,
  ) {
    this.ports = new Map(outputs.map((port) => [port.name, port]))
    for (const [key, value] of Object.entries(reply)) {
      const port = this.ports.get(key)
      if (port) this.replace(port, value)
      else if (key !== 'run_id' && key !== DISPLAY_KEY) setOwn(this.values, key, value)
    }
  }

  apply({ name, data }: StreamEvent): 'more' | 'stop' {
    if (name === 'done' || data === '[DONE]') return 'stop'
    const read = readPythonJson(data, this.limits)
    const event = read.ok && isRecord(read.value) ? read.value : undefined
    if (name === 'error')
      throw new ToolFault('ToolError', typeof event?.message === 'string' ? event.message : data)
    const named = this.ports.get(name ?? '')
    if (!read.ok) {
      if (data.trim() === '' || (name !== undefined && name !== 'message' && !named)) return 'more'
      throw new ToolFault('BadOutput', `An event of /stream cannot be read. ${read.problems[0]?.message}`)
    }
    this.appended = false
    if (typeof event?.output_key === 'string' && !this.ports.has('output_key')) {
      this.applyToOne(this.ports.get(event.output_key), event)
    } else if (named) {
      this.applyToOne(named, event && ('value' in event || 'done' in event) ? event : { value: read.value })
    } else if (event) this.applyToEach(event)
    if (this.appended) this.appendedBytes += data.length
    if (this.appendedBytes <= this.limits.jsonBytes) return 'more'
    throw new ToolFault(
      'BadOutput',
      `The streamed outputs are larger than ${describeLimit(this.limits, 'jsonBytes')}.`,
    )
  }

  /** An output that only grows, and got nothing, is empty rather than missing. */
  finish(): void {
    for (const port of this.outputs.filter(mayStream)) {
      if ((this.get(port) ?? null) !== null) continue
      const kind = kindOf(port)
      if (isText(port)) this.replace(port, '')
      else if (kind === 'log') this.replace(port, { lines: [] })
      else if (kind === 'progress') this.replace(port, null)
      else if (kind === 'chart_line' || kind === 'chart_bar') this.chartOf(port)
    }
  }

  /** `{output_key, value, done}`, as Pixie's manual has it. */
  private applyToOne(port: Port | undefined, { value = null, done }: Values): void {
    if (!port || this.ended.has(port)) return
    if (done === true) this.ended.add(port)
    if (value === null) return
    const kind = kindOf(port)
    if (isText(port)) this.appendText(port, value)
    else if (kind === 'log') this.appendLines(port, value)
    else if (!['chart_line', 'chart_bar'].includes(kind) || !isRecord(value)) this.replace(port, value)
    else if ('series' in value) appendColumns(this.chartOf(port), value)
    else if (!this.appendIfPoint(port, value)) this.replace(port, value)
  }

  /** `{<key>: value, …, chunk, done}`, as real tools have it, and the training template's `{epoch, loss}`. */
  private applyToEach(event: Values): void {
    const gives = (port: Port): boolean => (getOwn(event, port.name) ?? null) !== null
    if (typeof event.chunk === 'string' && !this.ports.has('chunk')) {
      const port =
        this.outputs.find((one) => kindOf(one) === 'stream_text') ??
        this.outputs.find((one) => one.streaming && isText(one))
      if (port && !gives(port)) this.appendText(port, event.chunk)
    }
    const trained = this.appendEpoch(event)
    for (const port of this.outputs) {
      const value = getOwn(event, port.name)
      if (value === undefined || port === trained || (value === null && kindOf(port) !== 'progress')) continue
      if (isText(port) && event.done !== true) this.appendText(port, value)
      else if (kindOf(port) !== 'chart_line' || !this.appendIfPoint(port, value)) this.replace(port, value)
    }
  }

  /** Gives the chart that it added to. */
  private appendEpoch(event: Values): Port | undefined {
    const { epoch = null } = event
    const charts = this.outputs.filter((port) => kindOf(port) === 'chart_line')
    if (epoch === null || charts.some((port) => isRecord(getOwn(event, port.name)))) return undefined
    const names = ['loss', 'val_loss'].filter((name) => (event[name] ?? null) !== null)
    const hasSeries = (port: Port): boolean => {
      const chart = this.get(port)
      const series = isRecord(chart) && Array.isArray(chart.series) ? chart.series : []
      return series.some((one) => isRecord(one) && names.includes(String(one.name)))
    }
    const port = charts.find(hasSeries) ?? charts.find(({ streaming }) => streaming)
    if (!port || names.length === 0) return undefined
    const values = names.map((name): [string, Value] => [name, event[name] ?? null])
    appendPoint(this.chartOf(port), epoch, values, 'name')
    return port
  }

  private appendIfPoint(port: Port, point: Value): boolean {
    if (!isRecord(point) || point.x === undefined || Array.isArray(point.x) || 'series' in point) return false
    const values: [string, Value][] = [['y', point.y ?? null]]
    if ((point.val_y ?? null) !== null) values.push(['val_y', point.val_y ?? null])
    appendPoint(this.chartOf(port), point.x, values, 'place')
    return true
  }

  private appendText(port: Port, given: Value): void {
    const before = this.get(port)
    this.replace(port, given)
    const added = this.get(port)
    if (typeof before === 'string' && typeof added === 'string')
      setOwn(this.values, port.name, before + added)
    this.appended = true
  }

  private appendLines(port: Port, given: Value): void {
    const log = this.get(port)
    const lines = isRecord(log) && Array.isArray(log.lines) ? log.lines : []
    for (const line of [isRecord(given) && 'lines' in given ? (given.lines ?? []) : given].flat())
      lines.push(line)
    setOwn(this.values, port.name, { lines })
    this.appended = true
  }

  private chartOf(port: Port): Chart {
    const chart = asChart(this.get(port))
    setOwn(this.values, port.name, chart)
    this.appended = true
    return chart
  }

  private get({ name }: Port): Value | undefined {
    return getOwn(this.values, name)
  }

  private replace(port: Port, given: Value): void {
    const { value, overrides } = unwrapOutput(kindOf(port), given)
    setOwn(this.values, port.name, value)
    if (Object.keys(overrides).length === 0) return
    this.values[DISPLAY_KEY] = { ...(this.values[DISPLAY_KEY] as Values | undefined), [port.name]: overrides }
  }
}
