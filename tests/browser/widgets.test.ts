import { beforeAll, expect, test } from 'bun:test'
import type { Page } from 'playwright-core'
import type { JobView } from '../../src/api/schemas/jobs'
import { button, clipboard, field, panel, paste, run, setUpDashboard, shown } from '../support/browser'
import { EVERY_INPUT, FILE_TOOL, pythonPackage } from './packages'

const dashboard = setUpDashboard()
const ECHO = '/packages/every-input/functions/echo'

const OTHER_TOOLS = pythonPackage(
  'others',
  `
  bounded:
    handler: tool:bounded
  patterned:
    handler: tool:patterned
    inputs_schema: { type: object, properties: { step: { type: number, multipleOf: 5 } } }
  outputs:
    handler: tool:outputs
    outputs:
      safety: { type: Float }
      forces: { type: "list[Force]" }
      bolt: { type: { d: Length } }`,
  `from typing import Annotated
from pydantic import Field

def bounded(teeth: Annotated[int, Field(ge=12, le=200, examples=[17])], limit: float | None = 2.5):
    return {"teeth": teeth}

def patterned(step):
    return step

def outputs():
    return {"safety": float("inf"), "forces": [1000.0 * n for n in range(1, 100_001)], "bolt": {"d": 0.012},
            "undefined": float("nan"), "serial": 2**64 + 1}
`,
)

beforeAll(() => Promise.all([EVERY_INPUT, FILE_TOOL, OTHER_TOOLS].map(dashboard.deploy)))

const runJob = async (page: Page) => dashboard.server.api.get<JobView>(`/jobs/${await run(page)}`)
const choose = (page: Page, label: string, name: string) =>
  field(page, label).getByRole('radio', { name, exact: true }).check()

test('every widget sends what was entered, and a reload gives the same form back', async () => {
  const page = await dashboard.open(ECHO)
  await field(page, 'Length').fill('12,5')
  await field(page, 'Unit of Length').selectOption('mm')
  await field(page, 'Temperature').fill('20 °C')
  await field(page, 'Width mm').fill('40')
  await field(page, 'Count').fill('9007199254740993')
  await field(page, 'Note').fill('007\n"two" lines')
  await choose(page, 'Flag', 'No')
  await field(page, 'Grade').selectOption({ label: '8.8' })
  await field(page, 'Size').selectOption({ label: '10' })
  await field(page, 'Unit of Forces 1').selectOption('kN')
  await paste(field(page, 'Forces 1'), '1,5\r\n99\r\n300 lbf\r\n')
  await button(page, 'Remove Forces 2').click()
  await button(page, 'Add to Forces').click()
  await page.keyboard.type('4')
  await field(page, 'Masses name 1').fill('__proto__')
  await field(page, 'Masses value 1').fill('500 g')
  await field(page, 'Bolt d').fill('0.5 in')
  await choose(page, 'Bolt Coated', 'Yes')
  await paste(field(page, 'Direction x'), '0\t-1\t0')
  await paste(field(page, 'Load F x'), '1 kN\n2 kN\n3')
  await paste(field(page, 'Load M x'), '4\t5\t6 kN·m')
  await paste(field(page, 'Stiffness row 1 column 1'), '1\t2\t3\n4\t5\t6,5\n')
  await field(page, 'Extra').fill('{"id": 18446744073709551617, "tags": [null]}')

  await page.getByText('= 293.15 K').waitFor()
  expect(await field(page, 'Unit of Temperature').inputValue()).toBe('°C')
  expect(await field(page, 'Unit of Width mm').count()).toBe(0)

  const job = await runJob(page)
  expect(job.given_inputs).toMatchObject({
    length: '12,5 mm',
    temperature: '20 °C',
    forces: ['1,5 kN', '300 lbf', '4 lbf'],
  })
  expect(job.inputs).toEqual({
    length: 0.0125,
    temperature: 293.15,
    width_mm: 40,
    count: 9007199254740993n,
    note: '007\n"two" lines',
    flag: false,
    grade: '8.8',
    size: 10,
    forces: [1500, 1334.46648457815, 17.792886461042],
    masses: JSON.parse('{"__proto__": 0.5}'),
    bolt: { d: 0.0127, coated: true },
    direction: [0, -1, 0],
    load: { F: [1000, 2000, 3], M: [4, 5, 6000] },
    stiffness: [
      [1, 2, 3],
      [4, 5, 6.5],
    ],
    extra: { id: 18446744073709551617n, tags: [null] },
  })

  await page.reload()
  await panel(page, 'Result').getByText('Completed').waitFor()
  expect((await runJob(page)).given_inputs).toEqual(job.given_inputs)
})

test('an untouched optional boolean is left out, and can be unset again', async () => {
  const page = await dashboard.open(ECHO)
  expect((await runJob(page)).given_inputs).toEqual({})
  await choose(page, 'Flag', 'No')
  expect((await runJob(page)).given_inputs).toEqual({ flag: false })
  await choose(page, 'Flag', 'Not set')
  expect((await runJob(page)).given_inputs).toEqual({})
})

test('a gap in a vector or a matrix is refused, and never sent as zero', async () => {
  const page = await dashboard.open(ECHO)
  await field(page, 'Direction x').fill('1')
  await field(page, 'Direction z').fill('1')
  await paste(field(page, 'Stiffness row 1 column 1'), '1\t2\n\t4')
  await button(page, 'Run').click()
  expect(await panel(page, 'Inputs').getByRole('alert').allTextContents()).toEqual([
    'direction[1] is empty. Enter 0 if it is zero.',
    'stiffness[1][0] is empty. Enter 0 if it is zero.',
  ])
})

test('two cells pasted into one field are refused, and never joined into one number', async () => {
  const page = await dashboard.open(ECHO)
  await paste(field(page, 'Bolt d'), '50\t200')
  await page.getByText('Nothing was pasted: this field does not take 1 row of 2 cells.').waitFor()
  expect(await field(page, 'Bolt d').inputValue()).toBe('')
  await paste(field(page, 'Bolt d'), '50\r\n')
  expect((await field(page, 'Bolt d').inputValue()).trim()).toBe('50')
})

test('a pasted column of 10,000 numbers is sent whole, and a bad one on a later page is named', async () => {
  const page = await dashboard.open(ECHO)
  const column = Array.from({ length: 10_000 }, (_, index) => index)
  await paste(field(page, 'Forces 1'), `${column.join('\n')}\n3 kg`)
  await button(page, 'Run').click()
  await page.getByText('forces[10000] needs a Force').waitFor()
  await button(page, 'Last items of Forces').click()
  await button(page, 'Remove Forces 10001').click()
  expect((await runJob(page)).inputs).toEqual({ forces: column })
})

test('bounds, defaults and examples show, and an example is one click', async () => {
  const page = await dashboard.open('/packages/others/functions/bounded')
  await page.getByText('Whole number, ≥ 12, ≤ 200').waitFor()
  expect(await field(page, 'Limit').getAttribute('placeholder')).toBe('Default: 2.5')
  await field(page, 'Teeth').fill('5')
  await field(page, 'Teeth').blur()
  expect(await page.locator('[data-path=teeth]').getByRole('alert').textContent()).toContain('12')
  await button(page, 'Set Teeth to 17').click()
  await button(page, 'Set Limit to None').click()
  expect((await runJob(page)).inputs).toEqual({ teeth: 17, limit: null })
})

test('a problem that only the server finds is shown at its field', async () => {
  dashboard.expectError('status of 422')
  const page = await dashboard.open('/packages/others/functions/patterned')
  await field(page, 'Step').fill('7')
  await button(page, 'Run').click()
  expect(await page.locator('[data-path=step]').getByRole('alert').textContent()).toContain('multiple of 5')
  await field(page, 'Step').fill('10')
  expect((await runJob(page)).inputs).toEqual({ step: 10 })
})

test('an upload keeps its name, is restored after a reload, and results download', async () => {
  const name = 'Prüfung (2) 梁.csv'
  const page = await dashboard.open('/packages/file-tool/functions/total')
  await field(page, 'Table').setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from('1\n2\n4\n') })
  await field(page, 'Factor').fill('1')
  const first = await runJob(page)
  expect(first.input_files.table.filename).toBe(name)
  expect(await page.getByText('The form has changed').count()).toBe(0)

  await page.reload()
  await panel(page, 'Inputs').getByText(name).waitFor()
  await field(page, 'Factor').fill('3')
  expect((await runJob(page)).input_files.table.upload_id).toBe(first.input_files.table.upload_id)
  expect(await shown(page, 'Total')).toBe('21')

  for (const [link, content] of [
    [/\.csv$/, '1\n2\n4\n'],
    [/notes\.txt/, 'checked'],
  ] as const) {
    const download = page.waitForEvent('download')
    await panel(page, 'Result').getByRole('link', { name: link }).click()
    expect(await Bun.file(await (await download).path()).text()).toBe(content)
  }

  const dataTransfer = await page.evaluateHandle(() => {
    const dropped = new DataTransfer()
    dropped.items.add(new File(['10'], 'dropped.CSV'))
    return dropped
  })
  await panel(page, 'Inputs').getByText(name).dispatchEvent('drop', { dataTransfer })
  await page.getByText('The form has changed').waitFor()
  await run(page)
  expect(await shown(page, 'Total')).toBe('30')
})

test('results show infinities, nested values, extra keys and a long list a page at a time', async () => {
  const page = await dashboard.open('/packages/others/functions/outputs')
  await run(page)
  expect(
    await Promise.all(['Safety', 'Bolt d', 'Undefined', 'Serial'].map((label) => shown(page, label))),
  ).toEqual(['Infinity', '12 mm', 'NaN', '18446744073709551617'])
  await page.getByLabel('Unit of Forces').selectOption('kN')
  await button(page, 'Last rows of Forces').click()
  const rows = page.getByRole('table', { name: 'Forces' }).locator('tbody tr')
  expect([await rows.count(), await rows.last().locator('td').last().textContent()]).toEqual([10, '100000'])
  await button(page, 'Copy the exact values of Forces in kN').click()
  await page.getByText('Copied').waitFor()
  expect((await clipboard(page)).split('\n').map(Number)).toEqual(
    Array.from({ length: 100_000 }, (_, n) => n + 1),
  )
})
