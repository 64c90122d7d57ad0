import { compareValues } from '../../model/compare/compare-values'
import { type Change, compareTexts, isChange, type Sections } from '../../model/compare/comparison'
import { counted } from '../../model/wording'
import type { Calculation } from './calculation'

export interface Comparison extends Sections {
  /** Both completed, and their outputs and output files agree. Artifacts do not count. */
  sameOutputs: boolean
}

export function compareCalculations(a: Calculation, b: Calculation): Comparison {
  const outputs = compareValues(a.outputs, b.outputs)
  const files = compareFiles(a, b)
  const results = [...outputs, ...files.filter(({ path }) => path.startsWith('outputs/'))]
  const areComplete = [a, b].every(({ record }) => record.status === 'completed')
  return {
    sameOutputs: areComplete && !results.some(isChange),
    inputs: compareValues(a.inputs, b.inputs),
    outputs,
    files,
    record: [
      ...compareTexts(factsOf(a), factsOf(b)),
      ...compareTexts(dependenciesOf(a), dependenciesOf(b)).filter(isChange),
    ],
  }
}

/** By content: a file under another name is the same file. */
function compareFiles(a: Calculation, b: Calculation): Change[] {
  const hashes = ({ files }: Calculation): Map<string, string> =>
    new Map([...files].map(([path, { sha256 }]) => [path, sha256]))
  function describe({ files }: Calculation, path: string): string | null {
    const file = files.get(path)
    return file ? `${file.filename}, ${counted(file.size, 'byte')}, ${file.sha256.slice(0, 12)}` : null
  }
  return compareTexts(hashes(a), hashes(b)).map((change) => ({
    ...change,
    a: describe(a, change.path),
    b: describe(b, change.path),
  }))
}

function factsOf(calculation: Calculation): Map<string, string> {
  const { record, reference, error } = calculation
  const facts: [string, string | null | undefined][] = [
    [calculation.kind === 'job' ? 'Function' : 'Workflow', reference],
    ['Status', record.status],
    ['Error', error],
  ]
  if (calculation.kind === 'job') {
    const { run } = calculation.record
    facts.push(
      ['Checksum', calculation.version.checksum.slice(0, 12)],
      ['Interpreter', run?.interpreter],
      ['Sandbox', typeof run?.sandboxed === 'boolean' ? (run.sandboxed ? 'yes' : 'no') : null],
    )
  } else {
    for (const node of calculation.plan.nodes) {
      const status = calculation.record.nodeStates?.get(node.key)?.status ?? 'cancelled'
      const runs = 'reference' in node ? node.reference : node.kind
      facts.push([`Node ${node.key}`, status === 'success' ? runs : `${runs} (${status})`])
    }
  }
  return new Map(facts.filter((fact): fact is [string, string] => Boolean(fact[1])))
}

function dependenciesOf({ kind, functions }: Calculation): Map<string, string> {
  const found = new Map<string, Set<string>>()
  for (const { definition } of functions.map(({ version }) => version)) {
    const whose = kind === 'job' ? '' : ` of ${definition.name}`
    const { dependencies, summary } = definition.environment
    if (whose) found.getOrInsert(`Interpreter${whose}`, new Set()).add(summary)
    for (const line of dependencies) {
      const [name, version = 'installed'] = line.split('==')
      found.getOrInsert(`Dependency ${name}${whose}`, new Set()).add(version)
    }
  }
  return new Map([...found].map(([name, versions]) => [name, [...versions].sort().join(', ')]))
}
