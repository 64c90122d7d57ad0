import type { ImportReply } from '../src/api/schemas/imports'
import type { DeployReply } from '../src/api/schemas/packages'
import type { ApiClient } from '../src/client/api-client'

/** Deploys what an import made, and gives its functions by name. */
export async function deployImported(api: ApiClient, { zip }: ImportReply) {
  const body = new FormData()
  body.set('file', new Blob([Uint8Array.fromBase64(zip)]), 'package.zip')
  const reply = await api.post<DeployReply>('/packages/from-zip', { body })
  return Object.fromEntries(reply.package.functions.map((fn) => [fn.name, fn]))
}

export async function upload(api: ApiClient, target: string, port: string, name: string, text: string) {
  const body = new FormData()
  body.set('var_name', port)
  body.set('file', new Blob([text]), name)
  const { upload_id } = await api.post(`/packages/${target.replace('/', '/functions/')}/uploads`, { body })
  return { [port]: upload_id }
}

/** Each input's type, with a `!` where it is required. */
export const inputTypes = (fn) =>
  Object.fromEntries(
    Object.entries(fn.io_spec.inputs).map(([name, { type, required }]) => [
      name,
      type + (required ? '!' : ''),
    ]),
  )

export const warningsOf = ({ report }: ImportReply) =>
  report.checks.flatMap(({ status, message }) => (status === 'warn' ? message : []))
