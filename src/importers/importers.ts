import type { CommandSource, FileSource, Importer } from './importer'
import { isApiDescription } from './openapi/recognise'

export interface FileKind {
  /** As the reply names it. */
  name: string
  /** For a list of what can be imported: `a workbook (.xlsx)`. */
  what: string
  /** By the name, or the first bytes. A kind also claims its near misses, such as `.xls`, to say what to do. */
  recognises(source: FileSource): boolean | Promise<boolean>
  /** Importers are loaded when first used. */
  load(): Promise<Importer>
}

const named =
  (pattern: RegExp) =>
  ({ file }: FileSource): boolean =>
    pattern.test(file)

const loadPythonImporter = async (): Promise<Importer> => (await import('./python')).pythonImporter

/** The first that recognises a file converts it. */
export const FILE_KINDS: FileKind[] = [
  {
    name: 'script',
    what: 'a Python script or a Gradio or Streamlit app (.py)',
    recognises: named(/\.py$/i),
    load: loadPythonImporter,
  },
  {
    name: 'notebook',
    what: 'a notebook (.ipynb)',
    recognises: named(/\.ipynb$/i),
    load: loadPythonImporter,
  },
  {
    name: 'workbook',
    what: 'a workbook (.xlsx)',
    recognises: named(/(?:^|\/)(?!~\$)[^/]*\.(?:xl[st][xmb]?|ods)$/i),
    load: async () => (await import('./workbook')).workbookImporter,
  },
  {
    name: 'openapi',
    what: 'an OpenAPI or Swagger description (.json, .yaml)',
    recognises: isApiDescription,
    load: async () => (await import('./openapi')).openApiImporter,
  },
]

/** The importer of `--command`. */
export const loadProgramImporter = async (): Promise<Importer<CommandSource>> =>
  (await import('./program')).programImporter
