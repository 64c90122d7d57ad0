import type { FunctionView, PackageView } from '../../api/schemas/packages'
import { didYouMean } from '../../model/suggest'
import { EXIT, Failure } from '../failure'

export interface Assignment {
  path: string
  text: string
}

export interface Call {
  functionName: string | undefined
  assignments: Assignment[]
}

/** Reads `[FUNCTION] [name=value …]`. */
export function readCall(words: string[]): Call {
  const functionName = words[0]?.includes('=') ? undefined : words[0]
  return { functionName, assignments: readAssignments(words.slice(functionName === undefined ? 0 : 1)) }
}

/** Reads `[name=value …]`. */
export function readAssignments(words: string[]): Assignment[] {
  const strays = words.filter((word) => word.indexOf('=') < 1)
  if (strays.length > 0) {
    throw new Failure(EXIT.wrongCall, {
      message: 'Write each input as name=value, and quote a value that holds a space: diameter="12 mm".',
      problems: strays.map((word) => ({ path: word, message: `"${word}" is not name=value.` })),
    })
  }
  return words.map((word) => {
    const split = word.indexOf('=')
    return { path: word.slice(0, split), text: word.slice(split + 1) }
  })
}

export function chooseFunction(found: PackageView, name: string | undefined): FunctionView {
  const { functions } = found
  if (functions.length === 0) {
    const why = found.error ?? 'It is an app: "toolcrib deploy" or "toolcrib serve --tools" starts it.'
    throw new Failure(
      EXIT.failed,
      `"${found.name}" has nothing to run. ${found.version || found.error ? why : ''}`.trimEnd(),
    )
  }
  const only = functions.length === 1 ? functions[0] : undefined
  const chosen = name === undefined ? only : functions.find((fn) => fn.name === name)
  if (chosen) return chosen
  const names = functions.map((fn) => fn.name)
  const message =
    name === undefined
      ? `"${found.name}" has several functions. Name one of them: ${names.join(', ')}.`
      : `"${found.name}" has no function "${name}".${didYouMean(name, names)} It has: ${names.join(', ')}.`
  throw new Failure(EXIT.wrongCall, message)
}
