import { html, raw } from 'hono/html'
import type { ApiDocument } from './openapi'

interface Schema {
  $ref?: string
  type?: string | string[]
  format?: string
  enum?: unknown[]
  description?: string
  default?: unknown
  items?: Schema
  anyOf?: Schema[]
  allOf?: Schema[]
  properties?: Record<string, Schema>
  additionalProperties?: Schema | boolean
  required?: string[]
}

type Content = { content?: Record<string, { schema: Schema }> }

interface Operation {
  tags: string[]
  summary: string
  description?: string
  parameters?: { name: string; in: string; required?: boolean; schema: Schema }[]
  requestBody?: Content
  responses: Record<string, Content>
}

type Html = ReturnType<typeof html> | string

const STYLE = `
:root { color-scheme: light dark; --line: light-dark(#dde1e6, #2c333b); --soft: light-dark(#59636e, #9aa4af) }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 0 auto; padding: 1.5rem;
  background: light-dark(#fff, #12161b) }
a { color: light-dark(#0b5cad, #7db7f5) }
h2 { margin: 2rem 0 .5rem } h3 { font-size: .85rem; margin: 1rem 0 .25rem; color: var(--soft) }
details { border-top: 1px solid var(--line); padding: .55rem 0 }
summary { cursor: pointer; overflow-wrap: anywhere } summary b { display: inline-block; width: 4.2rem; font-size: .8rem }
summary span, td:last-child { color: var(--soft) } summary span { margin-left: .75rem }
@media (width < 40rem) { summary span { display: block; margin-left: 1.1rem } summary b { width: 3.4rem } }
details > div { padding: 0 0 .5rem 1.1rem; overflow-x: auto }
code { font: .875rem ui-monospace, monospace } td { padding: .15rem 1.25rem .15rem 0; vertical-align: top }`

function typeOf(schema: Schema): Html {
  const name = schema.$ref?.split('/').at(-1)
  if (name) return html`<a href="#${name}">${name}</a>`
  const options = schema.anyOf ?? schema.allOf
  if (options)
    return html`${options.map((one, at) => html`${at === 0 ? '' : schema.anyOf ? ' | ' : ' & '}${typeOf(one)}`)}`
  if (schema.enum) return schema.enum.map((member) => JSON.stringify(member)).join(' | ')
  if (schema.items) return html`list of ${typeOf(schema.items)}`
  if (schema.format === 'binary') return 'file'
  const orNull = schema.type?.includes('null') && schema.type !== 'null' ? ' | null' : ''
  if (schema.properties) return `{${Object.keys(schema.properties).join(', ')}}${orNull}`
  if (typeof schema.additionalProperties === 'object')
    return html`map of ${typeOf(schema.additionalProperties)}${orNull}`
  return [schema.type ?? 'any'].flat().join(' | ')
}

/** Descriptions mark code with backticks. */
const prose = (text = ''): Html =>
  html`${text.split('`').map((part, at) => (at % 2 ? html`<code>${part}</code>` : part))}`

function fields(schema: Schema): Html {
  if (schema.allOf) return html`${schema.allOf.map(fields)}`
  if (!schema.properties) return html`<p><code>${typeOf(schema)}</code></p>`
  const rows = Object.entries(schema.properties).map(([name, field]) => {
    const fallback = field.default === undefined ? '' : ` Default: ${JSON.stringify(field.default)}.`
    return html`<tr><td><code>${name}${schema.required?.includes(name) ? '' : '?'}</code></td>
      <td><code>${typeOf(field)}</code></td><td>${prose(field.description)}${fallback}</td></tr>`
  })
  return html`<table>${rows}</table>`
}

function content(heading: string, { content = {} }: Content = {}): Html {
  return html`${Object.entries(content).map(([type, { schema }]) => html`<h3>${heading}, ${type}</h3>${fields(schema)}`)}`
}

function operation(method: string, path: string, described: Operation): Html {
  const query = (described.parameters ?? []).filter((parameter) => parameter.in === 'query')
  const querySchema = {
    properties: Object.fromEntries(query.map(({ name, schema }) => [name, schema])),
    required: query.filter(({ required }) => required).map(({ name }) => name),
  }
  const [status, reply] = Object.entries(described.responses)[0] ?? []
  return html`<details><summary><b>${method.toUpperCase()}</b><code>${path}</code><span>${described.summary}</span></summary>
    <div>${described.description && html`<p>${prose(described.description)}</p>`}
    ${query.length > 0 && html`<h3>Query</h3>${fields(querySchema)}`}
    ${content('Body', described.requestBody)}${content(`Reply ${status}`, reply)}</div></details>`
}

/** The OpenAPI document as one page that needs no script and nothing from elsewhere. */
export async function docsPage({ paths = {}, tags = [], components, info }: ApiDocument): Promise<Response> {
  const operations = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods as Record<string, Operation>).map(([method, described]) => ({
      method,
      path,
      described,
    })),
  )
  const sections = tags.map(({ name }) => {
    const own = operations.filter(({ described }) => described.tags.includes(name))
    return html`<h2>${name}</h2>${own.map(({ method, path, described }) => operation(method, path, described))}`
  })
  const shapes = Object.entries((components?.schemas ?? {}) as Record<string, Schema>).map(
    ([name, schema]) =>
      html`<details><summary><code>${name}</code></summary><div id="${name}">${fields(schema)}</div></details>`,
  )
  const page = await html`<!doctype html><html lang="en"><meta charset="utf-8"><title>${info.title}</title>
    <meta name="viewport" content="width=device-width, initial-scale=1"><style>${raw(STYLE)}</style>
    <main><h1>${info.title}</h1>
    <p>Version ${info.version}. Also as <a href="/api/openapi.json">OpenAPI</a>. Every refusal is an
    <a href="#Error">Error</a>. Back to the <a href="/">dashboard</a>.</p>
    ${sections}<h2>Shapes</h2>${shapes}</main></html>`
  const policy = "default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'"
  return new Response(page.toString(), {
    headers: { 'Content-Type': 'text/html; charset=utf-8', 'Content-Security-Policy': policy },
  })
}
