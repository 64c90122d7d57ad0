import { type ApiClient, ApiError } from '../../client/api-client'
import { Refusal } from '../../model/refusal'
import type { Problem } from '../../model/result'
import { setOwn } from '../../model/values/own-keys'
import type { Value, Values } from '../../model/values/value'
import { takesDataUrls } from '../../model/widgets/inputs/check-widget'
import type { Upload } from '../schemas/jobs'
import type { Target } from './catalogue'
import { readFileArgument } from './files'
import type { ListedUnits } from './listed-units'
import { argumentName } from './names'
import { roundedNumbers } from './values'

/** Uploads the files among a call's arguments and starts the job or run. Gives its route. */
export async function startTarget(
  api: ApiClient,
  target: Target,
  args: Values,
  { folder, listed }: { folder?: string; listed: ListedUnits },
): Promise<string> {
  const ports = new Map(
    target.inputs.flatMap((port) => [port.name, argumentName(port)].map((key) => [key, port])),
  )
  const inputs: Values = {}
  const uploads: Record<string, string> = {}
  const problems: Problem[] = []

  async function upload(path: string, value: Value): Promise<void> {
    try {
      const { name, content } = await readFileArgument(api, value, folder)
      const body = new FormData()
      body.set('var_name', path)
      body.set('file', new Blob([content]), name)
      setOwn(uploads, path, (await api.post<Upload>(target.uploadRoute, { body })).upload_id)
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof ApiError)) throw error
      const { message } = error
      problems.push({ path, message: message.startsWith(`${path} `) ? message : `${path}: ${message}` })
    }
  }

  for (const [key, value] of Object.entries(args)) {
    const port = ports.get(key)
    const name = port?.name ?? key
    const isUpload = port?.type.kind === 'file' && !(takesDataUrls(port) && typeof value === 'string')
    if (isUpload && value !== null) await upload(name, value)
    else {
      setOwn(inputs, name, value)
      for (const problem of roundedNumbers(value, port?.type, key)) problems.push(problem)
    }
  }
  problems.push(...listed.doubts(target, inputs))
  if (problems.length > 0) throw Refusal.ofProblems(problems)
  return target.start(inputs, uploads)
}
