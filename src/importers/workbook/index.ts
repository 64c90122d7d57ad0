import { basename, parse } from 'node:path'
import type { Value, Values } from '../../model/values/value'
import { counted } from '../../model/wording'
import type { Draft } from '../draft'
import type { Importer } from '../importer'
import { type Cell, cellsIn } from './book'
import { planPackage } from './plan'
import type { CellPort } from './ports'
import { pythonFiles, REQUIREMENT } from './python-package'
import { readBook } from './read-book'
import { verify } from './verify'

export const workbookImporter: Importer = {
  async convert({ path, file }, context) {
    const book = await readBook(Bun.file(path), context.limits)
    const plan = planPackage(book, context.options, context.limits)
    const inputs: Values = Object.fromEntries(
      plan.inputs.flatMap(({ port, stored }) => (stored === undefined ? [] : [[port.name, stored]])),
    )
    const draft: Draft = {
      name: parse(file).name,
      description: `Calculates what the workbook ${basename(file)} does.`,
      functions: [],
      files: pythonFiles(plan),
      requirements: [REQUIREMENT],
    }
    const noisy = await verify(draft, plan.steps, inputs, context)
    const expected = Object.fromEntries(
      plan.outputs.map((output) => [output.port.name, answerOf(output, noisy)]),
    )
    const calculate = {
      name: 'calculate',
      handler: 'calculation:calculate',
      description: draft.description,
      inputs: plan.inputs.map(({ port }) => port),
      outputs: plan.outputs.map(({ port }) => port),
      cases: [{ name: 'as saved in the workbook', inputs, expected }],
    }
    const checked = `Checked ${counted(plan.steps.length, 'formula')} against the values stored in the workbook.`
    return { ...draft, functions: [calculate], notes: [checked, ...plan.notes] }
  },
}

function answerOf({ area, stored = null, isList }: CellPort, noisy: Map<Cell, number>): Value {
  const values = Array.isArray(stored) ? stored : [stored]
  const answers = cellsIn(area).map((cell, at) => {
    const [approx = null, noise] = [values[at], noisy.get(cell)]
    if (noise === undefined) return approx
    return Math.abs(Number(approx)) <= noise ? { approx: 0, abs_tol: 2 * noise } : { approx, abs_tol: noise }
  })
  return isList ? answers : (answers[0] ?? null)
}
