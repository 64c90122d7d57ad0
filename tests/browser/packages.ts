import type { Files } from '../support/folders'

/** A package whose functions are given as the YAML under `functions`, and whose code is `tool.py`. */
export function pythonPackage(name: string, functions: string, code: string, version = '1.0.0'): Files {
  return {
    'mecapy.yml': `version: "1"\npackage: { name: ${name}, version: ${version} }\nruntime: { kind: python }\nfunctions:${functions}\n`,
    'tool.py': code,
  }
}

/** One input of every kind, all optional. */
export const EVERY_INPUT = pythonPackage(
  'every-input',
  `
  echo:
    handler: tool:echo
    inputs:
      length: { type: Length, required: false }
      temperature: { type: Temperature, required: false }
      width_mm: { type: Length, required: false }
      count: { type: Integer, required: false }
      note: { type: String, required: false }
      flag: { type: Boolean, required: false }
      grade: { type: 'literal["8.8", "10.9"]', required: false }
      size: { type: "literal[8, 10]", required: false }
      forces: { type: "list[Force]", required: false }
      masses: { type: "dict[str, Mass]", required: false }
      bolt: { type: { d: Length, coated: Boolean }, required: false }
      direction: { type: Vector3, required: false }
      load: { type: Torsor, required: false }
      stiffness: { type: Matrix, required: false }
      extra: { type: Object, required: false }
    outputs:
      names: { type: String }`,
  'def echo(**inputs):\n    return {"names": " ".join(sorted(inputs))}\n',
)

export const FILE_TOOL = pythonPackage(
  'file-tool',
  `
  total:
    handler: tool:total
    inputs:
      table: { type: "File[csv]" }
      factor: { type: Float }
    outputs:
      total: { type: Float }
      copy: { type: "File[csv]" }`,
  `from pathlib import Path

def total(table, factor):
    Path("/workspace/out/artifacts/notes.txt").write_text("checked")
    return {"total": factor * sum(map(float, table.read_text().split())), "copy": table}
`,
)

/** `double` takes a Length in `unit`, and gives twice that. */
export function doubler(name: string, version: string, unit: string): Files {
  const port = `{ type: Length, unit: ${unit} }`
  return pythonPackage(
    name,
    `
  double:
    handler: tool:double
    inputs: { length: ${port} }
    outputs: { doubled: ${port} }
  twin:
    handler: tool:double
    inputs: { length: ${port} }
    outputs: { doubled: ${port} }`,
    'def double(length):\n    return 2 * length\n',
    version,
  )
}
