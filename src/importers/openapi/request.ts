import { Refusal } from '../../model/refusal'
import { flattenSchema, listOf, recordOf } from '../../model/types/flatten-schema'
import { getOwn } from '../../model/values/own-keys'
import { isRecord, type Value, type Values } from '../../model/values/value'
import { listed } from '../../model/wording'
import { textOf } from './document'
import type { Endpoint } from './endpoints'

/** The argument of the package's `call` that takes the value. `body` and `upload` take one, the others several. */
export type Place = 'path' | 'query' | 'headers' | 'cookies' | 'fields' | 'form' | 'body' | 'upload'

/** One thing that a request carries, whichever way its version of OpenAPI writes that. */
export interface Part {
  key: string
  place: Place
  required: boolean
  schema: Values
  /** What joins a list's items into one value. Without it a query or form repeats the key. */
  separator?: string
  /** An object that is sent as JSON, as `key[field]`, or as `a=1,b=2`. */
  style?: 'json' | 'deep' | 'assigned'
}

export interface RequestShape {
  parts: Part[]
  /** Of the body, if there is one. */
  mediaType?: string
}

export const JSON_TYPE = /^(application\/([\w.-]+\+)?json|\*\/\*)/i
const MULTIPART = /^multipart\/form-data/i
const URL_ENCODED = 'application/x-www-form-urlencoded'
const PLACES: Record<string, Place> = {
  path: 'path',
  query: 'query',
  header: 'headers',
  cookie: 'cookies',
  formData: 'form',
}
const SEPARATORS: Record<string, string> = {
  ssv: ' ',
  tsv: '\t',
  pipes: '|',
  spaceDelimited: ' ',
  pipeDelimited: '|',
}
/** OpenAPI says that a parameter of one of these names is ignored. */
const OWN_HEADERS = /^(accept|content-type|content-length|authorization)$/i

const keywordsOf = (schema: Value | undefined): Values => flattenSchema(schema, {}).keywords

/** `example`, or the first of `examples`, as parameters and media types have them. */
function exampleOf({ example, examples, 'x-example': older }: Values): Value | undefined {
  return example ?? older ?? recordOf(Object.values(recordOf(examples))[0]).value
}

function described(
  schema: Value | undefined,
  description: Value | undefined,
  example: Value | undefined,
): Values {
  const keywords = keywordsOf(schema)
  const isFile =
    keywords.type === 'file' ||
    (keywords.contentMediaType === 'application/octet-stream' && !keywords.contentEncoding)
  return {
    allOf: [schema ?? {}],
    ...(isFile && { type: 'string', format: 'binary' }),
    ...(typeof description === 'string' && { description }),
    ...(example !== undefined && { example }),
  }
}

/** How OpenAPI 3 writes a list or an object, for a parameter or a field of a form. */
function spelling({ style, explode }: Values, place: Place): Pick<Part, 'separator' | 'style'> {
  if (style === 'deepObject') return { style: 'deep' }
  if (explode === true && (place === 'path' || place === 'headers')) return { style: 'assigned' }
  const separator = getOwn(SEPARATORS, textOf(style))
  return (explode ?? !separator) ? {} : { separator: separator ?? ',' }
}

function fieldSpelling(encoding: Values): Pick<Part, 'separator' | 'style'> {
  const isJson =
    /json/i.test(textOf(encoding.contentType)) && (encoding.style ?? encoding.explode) === undefined
  return isJson ? { style: 'json' } : spelling(encoding, 'form')
}

function parameterPart(parameter: Values, place: Place, isSwagger: boolean, label: string): Part {
  const key = String(parameter.name)
  const style = textOf(isSwagger ? parameter.collectionFormat : parameter.style)
  if (style === 'matrix' || style === 'label') {
    const advice = 'Write this function by hand, starting from "toolcrib new".'
    throw new Refusal(
      'invalid',
      `${label}: the parameter ${key} has the style "${style}", which is not supported. ${advice}`,
    )
  }
  const [mediaType, content] = Object.entries(recordOf(parameter.content))[0] ?? []
  const schema = isSwagger ? parameter : (parameter.schema ?? recordOf(content).schema)
  const older = style === 'multi' ? {} : { separator: getOwn(SEPARATORS, style) ?? ',' }
  return {
    key,
    place,
    required: place === 'path' || parameter.required === true,
    schema: described(schema, parameter.description, exampleOf(parameter)),
    ...(isSwagger ? older : spelling(parameter, place)),
    ...(mediaType && !mediaType.startsWith('text/plain') && { style: 'json' }),
  }
}

function bodyParts(mediaType: string, media: Values, body: Values): Part[] {
  const [keywords, example] = [keywordsOf(media.schema), exampleOf(media)]
  const isForm = MULTIPART.test(mediaType) || mediaType.startsWith(URL_ENCODED)
  const isJson = JSON_TYPE.test(mediaType) && keywords.format !== 'binary'
  const fields = Object.entries(recordOf(keywords.properties)).filter(
    ([, schema]) => !keywordsOf(schema).readOnly,
  )
  if (isForm || (isJson && fields.length > 0)) {
    const examples = recordOf(example ?? keywords.example ?? listOf(keywords.examples)[0])
    return fields.map(([key, schema]) => ({
      key,
      place: isForm ? 'form' : 'fields',
      required: listOf(keywords.required).includes(key),
      schema: described(schema, undefined, getOwn(examples, key)),
      ...(isForm && fieldSpelling(recordOf(getOwn(recordOf(media.encoding), key)))),
    }))
  }
  const isText = mediaType.startsWith('text/plain')
  const schema = isJson ? media.schema : { type: 'string', ...(!isText && { format: 'binary' }) }
  const description = textOf(body.description) || `The body of the request, as ${mediaType}`
  const whole = described(schema, description, isJson || isText ? example : undefined)
  return [{ key: 'body', place: isJson ? 'body' : 'upload', required: body.required === true, schema: whole }]
}

/** The body in the shape of OpenAPI 3. */
function bodyOf(document: Values, operation: Values, parameters: Values[]): Values {
  const older = parameters.find((parameter) => parameter.in === 'body')
  if (!older) return recordOf(operation.requestBody)
  const types = listOf(operation.consumes ?? document.consumes).map(String)
  const content = (types.length > 0 ? types : ['application/json']).map((type) => [type, older])
  return { ...older, content: Object.fromEntries(content) }
}

export function requestOf(document: Values, { operation, pathItem, path, label }: Endpoint): RequestShape {
  const given = [...listOf(pathItem.parameters), ...listOf(operation.parameters)].filter(isRecord)
  // Documents do forget to list these.
  const implied = [...path.matchAll(/\{([^{}]+)\}/g)].map(([, name = '']): Values => {
    return { name, in: 'path', type: 'string', schema: { type: 'string' } }
  })
  const parameters = [
    ...new Map([...implied, ...given].map((one) => [`${one.in} ${one.name}`, one])).values(),
  ]
  const parts = parameters.flatMap((parameter) => {
    const place = getOwn(PLACES, String(parameter.in))
    if (!place || (place === 'headers' && OWN_HEADERS.test(String(parameter.name)))) return []
    return parameterPart(parameter, place, document.swagger !== undefined, label)
  })
  const form = parts.filter(({ place }) => place === 'form')
  if (form.length > 0) {
    const consumes = listOf(operation.consumes ?? document.consumes).map(String)
    const isMultipart =
      form.some(({ schema }) => schema.format === 'binary') ||
      (!consumes.includes(URL_ENCODED) && consumes.some((type) => MULTIPART.test(type)))
    return { parts, mediaType: isMultipart ? 'multipart/form-data' : URL_ENCODED }
  }
  const body = bodyOf(document, operation, parameters)
  const content = recordOf(body.content)
  const types = Object.keys(content)
  const mediaType = [JSON_TYPE, MULTIPART, /urlencoded/i, /^(?!multipart)/i].flatMap((wanted) =>
    types.filter((type) => wanted.test(type)),
  )[0]
  if (types.length === 0) return { parts }
  if (mediaType === undefined) {
    const advice = 'Write this function by hand, starting from "toolcrib new".'
    throw new Refusal(
      'invalid',
      `${label} takes only ${listed(types, 'or')}, which is not supported. ${advice}`,
    )
  }
  const inBody = bodyParts(mediaType, recordOf(content[mediaType]), body)
  const isUpload = inBody[0]?.place === 'upload'
  const concrete = isUpload ? 'application/octet-stream' : 'application/json'
  return { parts: [...parts, ...inBody], mediaType: mediaType.includes('*') ? concrete : mediaType }
}
