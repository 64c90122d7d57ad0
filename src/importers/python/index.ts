import { readFileSync, statSync } from 'node:fs'
import { basename, dirname, extname, join } from 'node:path'
import type { ImportOptions, Question } from '../../model/imports'
import { describeLimit, type Limits } from '../../model/limits'
import { hasOwnEncoding } from '../../model/python-text'
import { Refusal } from '../../model/refusal'
import { textOrRefuse } from '../../model/text'
import type { Values } from '../../model/values/value'
import { checkPath } from '../../sources/names'
import type { Draft } from '../draft'
import { asking, type FileSource, type ImportContext, type Importer } from '../importer'

type Written = Omit<Draft, 'name' | 'files' | 'copies'> & {
  files: Record<string, string>
  /** Paths in the source, by path in the package. */
  copies: Record<string, string>
}

/** What `convert` in main.py gives: one of these. */
interface Reply {
  draft?: Written
  refusal?: string
  question?: Question
  needs?: string[]
}

/** These say nothing, so the title or the folder gives the name. */
const PLAIN_STEMS = /^(app|main|__main__|cli|run|streamlit_app)$/i
const TITLE_WORDS = 4
/** The libraries may be known only once the source has been run with the first of them. */
const MOST_ROUNDS = 3
/** How many runs of the source a conversion has time for. */
const MOST_RUNS = 10

/** The `options` of `convert` in main.py. */
export function converterOptions(options: ImportOptions, limits: Limits): Values {
  const names = ['notebookCells', 'importSeconds'] as const
  const stated = Object.fromEntries(names.map((name) => [name, [limits[name], describeLimit(limits, name)]]))
  return JSON.parse(JSON.stringify({ ...options, limits: stated }))
}

/** The converter is itself run as a package, with the source inside it and the source's libraries installed. */
async function runConverter(source: FileSource, context: ImportContext, installed: string[]): Promise<Reply> {
  const { limits } = context
  const converter: Draft = {
    name: 'python-importer',
    functions: [
      {
        name: 'convert',
        handler: 'toolcrib_importer.main:convert',
        settings: { resources: { timeout: Math.min(MOST_RUNS * limits.importSeconds, limits.jobSeconds) } },
      },
    ],
    files: new Map(),
    copies: new Map([
      ['toolcrib_importer', join(import.meta.dir, 'toolcrib_importer')],
      ['source', source.root],
    ]),
    requirements: installed,
  }
  const options = converterOptions(context.options, limits)
  const trial = await context.run(converter, 'convert', { file: source.file, options, installed })
  if (trial.status === 'completed') return trial.outputs as Reply
  if (trial.status === 'refused') throw Refusal.ofProblems(trial.problems)
  throw new Refusal(
    'invalid',
    `${source.file} could not be converted: ${trial.error.error} Start from "toolcrib new", and copy its code in.`,
    { problems: trial.error.traceback ? [{ path: '', message: trial.error.traceback }] : [] },
  )
}

function nameOf({ file }: FileSource, { description = '' }: Written): string {
  const stem = basename(file, extname(file))
  if (!PLAIN_STEMS.test(stem)) return stem
  const title = description.split(' ').slice(0, TITLE_WORDS).join(' ')
  return title || (dirname(file) === '.' ? stem : basename(dirname(file)))
}

/** Scripts, notebooks, and Gradio and Streamlit apps. */
export const pythonImporter: Importer = {
  async convert(source, context) {
    refuseGarbled(source, source.file)
    let installed: string[] = []
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const { draft, refusal, question, needs = [] } = await runConverter(source, context, installed)
      if (refusal) throw new Refusal('invalid', refusal)
      if (question) throw asking(question)
      if (draft) {
        for (const name of Object.keys(draft.files).filter((each) => each.endsWith('.py')))
          refuseGarbled(source, join(dirname(source.file), name))
        // The source's code has run beside the converter, so a path from there is not trusted.
        const copies = Object.entries(draft.copies).map(([to, from]) => [to, inside(source, from)] as const)
        return {
          ...draft,
          name: nameOf(source, draft),
          files: new Map(Object.entries(draft.files)),
          copies: new Map(copies),
        }
      }
      installed = needs
    }
    throw new Error(`The libraries of ${source.file} did not settle.`)
  },
}

/** The converter takes what is not UTF-8 for Windows-1252, which would change the texts of another code page. */
function refuseGarbled(source: FileSource, file: string): void {
  const path = inside(source, file)
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return
  const bytes = readFileSync(path)
  if (!hasOwnEncoding(bytes)) textOrRefuse(bytes, file)
}

function inside({ root }: FileSource, path: string): string {
  const problem = checkPath(path)
  if (problem) throw Refusal.ofProblems([problem])
  return join(root, path)
}
