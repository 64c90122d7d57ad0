import type { AcceptedJob, FileView, JobView, Upload } from '../../src/api/schemas/jobs'
import type { FunctionView } from '../../src/api/schemas/packages'
import type { RunView } from '../../src/api/schemas/workflows'
import { type ApiClient, apiPath } from '../../src/client/api-client'
import { hostApi } from '../host'
import { explained, ToolcribError } from './error'
import { readOutputs, unitsOf } from './outputs'

export { ToolcribError } from './error'

/** A number may be text with a unit, or a bigint. A file input takes a `File`, or a `Bun.file()`. */
export type Inputs = Record<string, unknown>

export interface CallOptions {
  /** Cancels the job or the run. */
  signal?: AbortSignal
}

type Units<Outputs> = { [Port in keyof Outputs]: string | null }

export interface JobOutcome<Outputs> {
  id: string
  outputs: Outputs
  /** The unit of each output's numbers, where it has one. */
  units: Units<Outputs>
  /** The file outputs, for `download`. */
  files: Record<string, FileView>
}

export interface RunOutcome<Nodes> {
  id: string
  /** By node and then by port, for the nodes that feed no other. */
  outputs: Nodes
  units: { [Node in keyof Nodes]: Units<Nodes[Node]> }
}

/**
 * Calls functions and workflows from an app's server code. Failures are thrown as `ToolcribError`.
 * @example
 * const { outputs, units } = await toolcrib.run<{ stress: number }>('bolted-joint', 'tension', {
 *   diameter: '10 mm',
 *   force: '10 kN',
 * })
 */
export class Toolcrib {
  /** `url` is the server's address, by default that of the one which started the app. */
  constructor(private readonly url?: string) {}

  /** Runs a function, and waits for as long as it takes. `pkg` is a name, or `name@version`. */
  async run<Outputs = Record<string, unknown>>(
    pkg: string,
    fn: string,
    inputs: Inputs = {},
    { signal }: CallOptions = {},
  ): Promise<JobOutcome<Outputs>> {
    const api = hostApi(this.url)
    const path = apiPath`/packages/${pkg}/functions/${fn}`
    const [payload, file_inputs] = await sendFiles(api, `${path}/uploads`, inputs, signal)
    const { job_id: id } = await explained(
      api.post<AcceptedJob>(`${path}/execute`, { body: { payload, file_inputs } }),
    )
    const job = await endOf<JobView>(api, '/jobs', id, signal)
    if (job.status !== 'completed') throw failure(`${pkg}/${fn}`, job, job.error)
    const described = api.get<FunctionView>(apiPath`/function-versions/${job.function_id}`)
    const { ports } = await explained(described, signal, id)
    const outputs = readOutputs(job.result ?? {}, ports.outputs)
    return { id, outputs, units: unitsOf(ports.outputs), files: job.output_files } as JobOutcome<Outputs>
  }

  /** Runs a workflow, and waits for as long as it takes. `workflow` is a slug, or `slug@version`. */
  async runWorkflow<Nodes = Record<string, Record<string, unknown>>>(
    workflow: string,
    given: Inputs = {},
    { signal }: CallOptions = {},
  ): Promise<RunOutcome<Nodes>> {
    const api = hostApi(this.url)
    const [inputs, file_inputs] = await sendFiles(api, '/workflow-uploads', given, signal)
    const { id } = await explained(
      api.post<RunView>(apiPath`/workflows/${workflow}/runs`, { body: { inputs, file_inputs } }),
    )
    const run = await endOf<RunView>(api, '/workflow-runs', id, signal)
    if (run.status !== 'completed') throw failure(workflow, run, run.error_message)
    const ports = new Map(run.plan_snapshot.nodes.map(({ key, outputs }) => [key, outputs]))
    const nodes = Object.entries(run.terminal_outputs)
    return {
      id,
      outputs: Object.fromEntries(
        nodes.map(([key, values]) => [key, readOutputs(values, ports.get(key) ?? [])]),
      ),
      units: Object.fromEntries(nodes.map(([key]) => [key, unitsOf(ports.get(key) ?? [])])),
    } as RunOutcome<Nodes>
  }

  /** A file output. An app may read the response, or pass it on to its page. */
  download({ uri }: Pick<FileView, 'uri'>): Promise<Response> {
    return explained(hostApi(this.url).send('GET', uri.replace(/^\/api/, '')))
  }
}

export const toolcrib: Toolcrib = new Toolcrib()

function failure(what: string, { id, status }: JobView | RunView, reason: string | null): ToolcribError {
  const ending = status === 'cancelled' ? 'was cancelled' : 'failed'
  return new ToolcribError('failed', reason ? `${what} ${ending}: ${reason}` : `${what} ${ending}.`, { id })
}

/** Gives the inputs that are not files, and an upload id for each that is. */
async function sendFiles(
  api: ApiClient,
  path: string,
  inputs: Inputs,
  signal?: AbortSignal,
): Promise<[Inputs, Record<string, string>]> {
  const entries = Object.entries(inputs)
  const uploads: [string, string][] = []
  for (const [port, file] of entries) {
    if (!(file instanceof Blob)) continue
    const body = new FormData()
    body.set('var_name', port)
    body.set('file', file, (file as File).name?.split('/').at(-1) ?? port)
    uploads.push([port, (await explained(api.post<Upload>(path, { body, signal }), signal)).upload_id])
  }
  // The request that starts the work takes no signal: without its reply, nothing could be cancelled.
  signal?.throwIfAborted()
  return [
    Object.fromEntries(entries.filter(([, value]) => !(value instanceof Blob))),
    Object.fromEntries(uploads),
  ]
}

async function endOf<Ended>(api: ApiClient, list: string, id: string, signal?: AbortSignal): Promise<Ended> {
  const path = list + apiPath`/${id}`
  async function follow(): Promise<Ended> {
    for await (const { event, data } of api.events<{ event: string; data: Ended }>(`${path}/events`, {
      signal,
    }))
      if (event === 'end') return data
    throw new Error('Toolcrib stopped before the result came.')
  }
  try {
    return await explained(follow(), signal, id)
  } finally {
    if (signal?.aborted) await api.post(`${path}/cancel`).catch(() => {})
  }
}
