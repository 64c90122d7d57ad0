import { apiPath } from '../../client/api-client'
import { shellWord } from '../../client/shell-word'
import { writeJson } from '../../model/json'
import type { Port } from '../../model/types/port-type'
import { isRecord, type Value, type Values } from '../../model/values/value'
import { exampleFiles, exampleInputs } from './example-inputs'

export interface CallTarget {
  origin: string
  /** The package's name, `name@version` or a version id. */
  reference: string
  functionName: string
  inputs: Port[]
  /** A team's server takes the one in TOOLCRIB_TOKEN. */
  needsToken?: boolean
}

const WAIT_SECONDS = 60

export function pythonLiteral(value: Value): string {
  if (value === null) return 'None'
  if (typeof value === 'boolean') return value ? 'True' : 'False'
  if (Array.isArray(value)) return `[${value.map(pythonLiteral).join(', ')}]`
  if (isRecord(value)) return `{${pythonEntries(value).join(', ')}}`
  return writeJson(value)
}

function pythonEntries(values: Values): string[] {
  return Object.entries(values).map(([key, value]) => `${writeJson(key)}: ${pythonLiteral(value)}`)
}

function urlOf({ origin, reference, functionName }: CallTarget): string {
  return `${origin}/api${apiPath`/packages/${reference}/functions/${functionName}`}`.replace('%40', '@')
}

export function curlCall(target: CallTarget): string {
  const url = urlOf(target)
  const curl = `curl -sS${target.needsToken ? ' -H "Authorization: Bearer $TOOLCRIB_TOKEN"' : ''}`
  const files = exampleFiles(target.inputs)
  const uploads = files.map(
    ([port, filename], index) =>
      `upload${index + 1}=$(${curl} ${shellWord(`${url}/uploads`)} \\\n  --form-string ${shellWord(`var_name=${port}`)} -F ${shellWord(`file=@${filename}`)} | jq -r .upload_id)\n`,
  )
  const payload = `{"payload":${writeJson(exampleInputs(target.inputs))}`
  // The quotes close around each variable, so that the shell expands only those.
  const ids = files.map(
    ([port], index) => `${shellWord(`${index ? '",' : ''}${writeJson(port)}:"`)}"$upload${index + 1}"`,
  )
  const body =
    files.length === 0
      ? shellWord(`${payload}}`)
      : `${shellWord(`${payload},"file_inputs":{`)}${ids.join('')}'"}}'`
  return `${uploads.join('')}${curl} ${shellWord(`${url}/execute?wait=${WAIT_SECONDS}`)} \\\n  -H 'Content-Type: application/json' \\\n  -d ${body}`
}

export function pythonCall(target: CallTarget): string {
  const { needsToken } = target
  const headers = needsToken ? ', headers=headers' : ''
  const files = exampleFiles(target.inputs)
  const uploads = files.flatMap(([port, filename]) => [
    `with open(${writeJson(filename)}, "rb") as file:`,
    `    upload = requests.post(f"{url}/uploads", data={"var_name": ${writeJson(port)}}, files={"file": file}${headers})`,
    `file_inputs[${writeJson(port)}] = upload.json()["upload_id"]`,
  ])
  const body = files.length > 0 ? '{"payload": payload, "file_inputs": file_inputs}' : '{"payload": payload}'
  return [
    ...(needsToken ? ['import os'] : []),
    'import requests',
    '',
    ...(needsToken ? ['headers = {"Authorization": "Bearer " + os.environ["TOOLCRIB_TOKEN"]}'] : []),
    `url = ${writeJson(urlOf(target))}`,
    'payload = {',
    ...pythonEntries(exampleInputs(target.inputs)).map((entry) => `    ${entry},`),
    '}',
    ...(files.length > 0 ? ['file_inputs = {}', ...uploads] : []),
    `reply = requests.post(f"{url}/execute?wait=${WAIT_SECONDS}", json=${body}${headers})`,
    'print(reply.json())',
  ].join('\n')
}

export function cliCall({ origin, reference, functionName, inputs }: CallTarget): string {
  const isJson = (name: string): boolean =>
    inputs.some((port) => port.name === name && port.type.kind === 'object')
  const assignments = [
    ...Object.entries(exampleInputs(inputs)).map(
      ([name, value]) => `${name}=${typeof value === 'string' && !isJson(name) ? value : writeJson(value)}`,
    ),
    ...exampleFiles(inputs).map(([port, filename]) => `${port}=@${filename}`),
  ]
  const command = `TOOLCRIB_URL=${shellWord(origin)} toolcrib run ${shellWord(reference)} ${shellWord(functionName)}`
  return [command, ...assignments.map(shellWord)].join(' \\\n  ')
}
