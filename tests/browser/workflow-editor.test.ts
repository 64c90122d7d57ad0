import { beforeAll, describe, expect, test } from 'bun:test'
import { button, field, panel, setUpDashboard } from '../support/browser'
import { FILE_TOOL, pythonPackage } from './packages'
import {
  card,
  centreOf,
  drag,
  graph,
  importYaml,
  input,
  keysOf,
  middleOf,
  newestVersion,
  openEditor,
  output,
  properties,
  resultsOf,
  SPRINGS,
  save,
  select,
  stretchYaml,
  tabTo,
  toast,
  wire,
} from './workflow-support'

const dashboard = setUpDashboard()
beforeAll(() => dashboard.deploy(SPRINGS))

const TRAVEL = 'stretch.travel → energy.distance'
// 2 kN on 50 N/mm is 40 mm, and half of 2000 N × 0.04 m is 40 J.
const WORK = '40 J'

async function overlaps(page) {
  const boxes = await Promise.all((await page.locator('.card').all()).map((one) => one.boundingBox()))
  const touch = (a, b) =>
    a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height
  return boxes.some((a) => boxes.some((b) => a !== b && touch(a, b)))
}

describe('from nothing to an answer', () => {
  test('by mouse, with real drags', async () => {
    const page = await dashboard.open('/workflows')
    const scripts: string[] = []
    page.on('request', (request) => scripts.push(request.url()))
    await button(page, 'New workflow').click()
    await page.getByLabel('Name').fill('Spring work')
    await button(page, 'Create').click()
    await page.waitForURL('**/workflows/spring-work/edit')
    expect(await page.getByRole('switch', { name: 'Auto inputs' }).isChecked()).toBe(true)
    expect(await button(page, 'Run').isDisabled()).toBe(true)

    await drag(page, button(page, 'Stretch'), { x: 660, y: 180 })
    await drag(page, button(page, 'Energy').last(), { x: 1100, y: 460 })
    const fell = await card(page, 'energy').boundingBox()
    expect([fell.x + fell.width / 2, fell.y + 22]).toEqual([
      expect.closeTo(1100, -1),
      expect.closeTo(460, -1),
    ])
    expect(await keysOf(page)).toEqual(['distance', 'energy', 'force', 'pull', 'rate', 'stretch'])

    await drag(page, output(page, 'stretch.load'), input(page, 'energy.distance'), async () => {
      const lit = await page
        .locator('[data-mood=accepts]')
        .evaluateAll((dots) => dots.map((dot) => dot.ariaLabel))
      expect(lit).toEqual(['Input energy.pull'])
    })
    await toast(page, 'Force does not connect to Length.')
    expect(await wire(page, 'stretch.load → energy.distance').count()).toBe(0)

    await drag(page, output(page, 'stretch.travel'), input(page, 'energy.distance'))
    await graph(page).getByText('mm → m', { exact: true }).waitFor()
    const middle = await middleOf(wire(page, TRAVEL))
    await page.mouse.move(middle.x, middle.y)
    expect(await page.getByRole('tooltip').textContent()).toContain('It converts mm → m.')

    await button(page, 'Undo').click()
    await wire(page, 'distance.value → energy.distance').waitFor({ state: 'attached' })
    expect(await wire(page, TRAVEL).count()).toBe(0)
    await button(page, 'Redo').click()
    // Backwards, and onto the row instead of its dot.
    await drag(page, input(page, 'energy.pull'), card(page, 'stretch').getByText('load', { exact: true }))

    await page.keyboard.down('Shift')
    await drag(page, { x: 700, y: 420 }, { x: 935, y: 640 })
    await page.keyboard.up('Shift')
    await properties(page).getByText('2 nodes').waitFor()
    await page.keyboard.press('Delete')
    await select(page, 'force')
    await select(page, 'stretch', ['Shift'])
    await page.keyboard.press('Control+c')
    await page.keyboard.press('Control+v')
    await wire(page, 'force-2.value → stretch-2.force').waitFor({ state: 'attached' })

    await button(page, 'Validate').click()
    await panel(page, 'Validation').getByRole('heading', { name: 'Unconnected inputs 1' }).waitFor()
    await panel(page, 'Validation').getByText('stretch-2.rate needs').click()
    expect(await properties(page).getByLabel('Key').inputValue()).toBe('stretch-2')
    await button(page, 'Show the whole graph').click()
    await output(page, 'rate.value').click()
    await input(page, 'stretch-2.rate').click()
    await panel(page, 'Validation').getByText('The workflow is valid').waitFor()

    await drag(page, card(page, 'energy').getByText('Energy', { exact: true }), card(page, 'stretch'))
    expect(await overlaps(page)).toBe(true)
    expect(scripts.filter((url) => url.includes('elk-worker'))).toEqual([])
    await button(page, 'Lay out').click()
    await page.locator('[aria-label="Lay out"][aria-busy=false]').waitFor()
    expect(await overlaps(page)).toBe(false)
    const [left, middleX, right] = await Promise.all(
      ['force', 'stretch', 'energy'].map(async (key) => (await centreOf(card(page, key))).x),
    )
    expect(left < middleX && middleX < right).toBe(true)

    await button(page, 'Save').click()
    await toast(page, 'Saved as version 1.')
    await button(page, 'Run').click()
    await page.waitForURL('**/workflows/spring-work/runs/new')
    await field(page, 'Force').first().fill('2 kN')
    await field(page, 'Force').last().fill('100')
    await field(page, 'Rate').fill('50')
    await button(page, 'Run').click()
    await page.waitForURL('**/workflow-runs/*')
    expect((await resultsOf(page)).sort()).toEqual(['100 N', '2 mm', WORK])
    await page.locator('.card[data-key=energy][data-status=success]').getByText(WORK).waitFor()
  })

  test('by keyboard alone', async () => {
    const page = await dashboard.open('/workflows')
    const { keyboard } = page
    const press = async (target) => {
      await tabTo(target)
      await keyboard.press('Enter')
    }
    const enter = async (text) => {
      await keyboard.type(text)
      await keyboard.press('Enter')
    }
    const node = (key) => page.locator('.react-flow__node', { has: card(page, key) })
    const connect = async (port, source) => {
      await press(page.getByRole('button', { name: new RegExp(`^Connect ${port}(,|$)`) }))
      await page.getByRole('dialog').waitFor()
      await enter(source)
    }

    await press(button(page, 'New workflow'))
    await enter('By keys')
    await button(page, 'Stretch').waitFor()
    await keyboard.press('/')
    await enter('stretch')
    await enter('springs energy')
    await card(page, 'energy').waitFor()
    await keyboard.press('Tab')
    await keyboard.press('p')
    await connect('distance', 'stretch.load')
    await toast(page, 'Force does not connect to Length.')
    await connect('distance', 'travel')
    await properties(page).getByText('Converts mm → m.').waitFor()
    await keyboard.press('Control+z')
    await wire(page, TRAVEL).waitFor({ state: 'detached' })
    await keyboard.press('Control+Shift+z')

    // The ports on the canvas take Enter too.
    await keyboard.press('g')
    await press(input(page, 'energy.pull'))
    await keyboard.press('g')
    await press(output(page, 'stretch.load'))
    await press(node('pull'))
    await tabTo(node('distance'))
    await keyboard.press('Shift+Enter', { delay: 50 })
    await properties(page).getByText('2 nodes').waitFor()
    await keyboard.press('Control+x')
    expect(await keysOf(page)).toEqual(['energy', 'force', 'rate', 'stretch'])
    await keyboard.press('Control+v')
    await card(page, 'pull').waitFor()
    await keyboard.press('Delete')

    await press(node('stretch'))
    const before = await centreOf(card(page, 'stretch'))
    await keyboard.press('Shift+ArrowDown')
    expect((await centreOf(card(page, 'stretch'))).y).toBeGreaterThan(before.y)
    await keyboard.press('l')
    await page.locator('[aria-label="Lay out"][aria-busy=false]').waitFor()
    await keyboard.press('v')
    await panel(page, 'Validation').getByText('The workflow is valid').waitFor()
    await save(page, 1)
    await press(button(page, 'Run'))
    await tabTo(field(page, 'Force'))
    await keyboard.type('2 kN')
    await tabTo(field(page, 'Rate'))
    await enter('50')
    expect(await resultsOf(page)).toEqual([WORK])
  })
})

describe('no work is lost', () => {
  test('Backspace and Delete in a field never delete a node, and a reload keeps each edit', async () => {
    await importYaml(dashboard, stretchYaml('typing'))
    const page = await openEditor(dashboard, 'typing')
    await select(page, 'stretch')
    for (const label of ['Label', 'Key', 'rate', 'Version', 'Search the palette']) {
      await page.getByLabel(label, { exact: true }).focus()
      for (const key of ['Control+a', 'Backspace', 'Delete', 'Control+x', 'Shift+Backspace'])
        await page.keyboard.press(key)
    }
    await button(page, 'Import YAML').click()
    await page.keyboard.press('Backspace')
    await page.keyboard.press('Escape')
    expect(await keysOf(page)).toEqual(['force', 'stretch'])

    await properties(page).getByLabel('rate', { exact: true }).fill('12.5')
    await properties(page).getByLabel('Label').pressSequentially('Half typ')
    await page.reload()
    await card(page, 'stretch').getByText('Half typ').waitFor()
    await card(page, 'stretch').getByText('12.5').waitFor()
    await button(page, 'Run').click()
    await page.getByText('without the unsaved changes').waitFor()
    await page.goBack()
    await select(page, 'stretch')
    await page.keyboard.press('Backspace')
    expect(await keysOf(page)).toEqual(['force'])
  })

  test('Back never saves one workflow over another, and nodes paste between them', async () => {
    await importYaml(dashboard, stretchYaml('inner'))
    await importYaml(
      dashboard,
      'workflow: outer\ninputs:\n  pull: { type: Force }\nnodes:\n  part:\n    workflow: inner\n    with: { force: inputs.pull }\n',
    )
    const saved = async (slug) =>
      (await newestVersion(dashboard, slug)).nodes.map((node) => `${node.node_key} ${node.custom_label}`)
    const page = await openEditor(dashboard, 'outer')
    await select(page, 'part')
    await page.getByLabel('Label').fill('In outer')
    await properties(page).getByRole('link', { name: 'inner' }).click()
    await select(page, 'stretch')
    await page.getByLabel('Label').fill('In inner')
    await select(page, 'force')
    await page.keyboard.press('Control+c')

    await page.goBack()
    await card(page, 'part').waitFor()
    await page.keyboard.press('Control+v')
    await card(page, 'force').waitFor()
    await save(page, 2)
    expect(await saved('outer')).toEqual(['pull null', 'part In outer', 'force null'])
    expect(await saved('inner')).toEqual(['force null', 'stretch null'])
    await page.goForward()
    await card(page, 'stretch').waitFor()
    await save(page, 2)
    expect(await saved('inner')).toEqual(['force null', 'stretch In inner'])
    expect((await newestVersion(dashboard, 'outer')).version).toBe(2)
  })

  test('when someone else saved first, nothing is overwritten until the person chooses', async () => {
    dashboard.expectError('status of 409')
    const rate = async () => (await newestVersion(dashboard, 'shared')).nodes[1].constants.rate
    await importYaml(dashboard, stretchYaml('shared'))
    const page = await openEditor(dashboard, 'shared')
    await select(page, 'stretch')
    await properties(page).getByLabel('rate', { exact: true }).fill('60')
    await importYaml(dashboard, stretchYaml('shared').replace('50', '70'))
    await button(page, 'Save').click()
    await toast(page, 'someone else saved first')
    expect(await rate()).toBe(70)

    await page.reload()
    await button(page, 'Open version 2').click()
    await card(page, 'stretch').getByText('70', { exact: true }).waitFor()
    await button(page, 'Undo').click()
    await importYaml(dashboard, stretchYaml('shared').replace('50', '80'))
    await button(page, 'Save').click()
    await button(page, 'Save mine as version 4').click()
    await toast(page, 'Saved as version 4.')
    expect(Number(await rate())).toBe(60)

    await button(page, 'Versions').click()
    await button(page, 'Open version 1').click()
    await card(page, 'stretch').getByText('50', { exact: true }).waitFor()
  })
})

test('changing a version drops the edges whose ports are gone, and says which', async () => {
  const plate = (version, port) =>
    pythonPackage(
      'plate',
      `\n  area:\n    handler: tool:area\n    inputs: { width: { type: Length }, ${port}: { type: Length } }\n    outputs: { area: { type: Area } }`,
      `def area(width, ${port}):\n    return width * ${port}\n`,
      version,
    )
  await dashboard.deploy(plate('1.0.0', 'height'))
  await importYaml(
    dashboard,
    'workflow: plates\ninputs:\n  side: { type: Length }\nnodes:\n  area:\n    function: plate/area\n    with: { width: inputs.side, height: inputs.side }\n',
  )
  await dashboard.deploy(plate('2.0.0', 'length'))
  const page = await openEditor(dashboard, 'plates')
  await select(page, 'area')
  await properties(page).getByLabel('Version').selectOption('2.0.0 (newest)')
  await button(page, 'Switch').click()
  await toast(page, 'That dropped: • the edge side.value → area.height')
  expect(await page.locator('.wire').count()).toBe(1)
  // The card has its old size, but a new port.
  await drag(page, output(page, 'side.value'), input(page, 'area.length'))
  await wire(page, 'side.value → area.length').waitFor({ state: 'attached' })
  await save(page, 2)
})

test('YAML goes out and comes back the same, and a wrong file changes nothing', async () => {
  const { version } = await importYaml(dashboard, stretchYaml('exported'))
  await dashboard.server.api.post('/workflows', { body: { slug: 'imported' } })
  const page = await openEditor(dashboard, 'exported')
  await button(page, 'Export YAML').click()
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download').click()])
  expect(download.suggestedFilename()).toBe('exported.yml')
  const yaml = await Bun.file(await download.path()).text()

  await page.goto('/workflows/imported/edit')
  await button(page, 'Import YAML').click()
  await page.getByLabel('YAML', { exact: true }).fill('workflow: x\nnodes: [')
  await button(page, 'Import').click()
  await page.getByRole('dialog').getByText('Cannot be read').waitFor()
  expect(await keysOf(page)).toEqual([])
  // As Notepad saves it.
  const buffer = Buffer.from(`\uFEFF${yaml.replaceAll('\n', '\r\n')}`, 'utf16le')
  await page.getByLabel('Workflow file').setInputFiles({ name: 'a.yml', mimeType: 'text/yaml', buffer })
  await page.waitForFunction(() => document.querySelector('textarea').value.includes('exported'))
  await button(page, 'Import').click()
  await toast(page, 'Imported 2 nodes.')
  await save(page, 1)
  const { nodes, edges } = await newestVersion(dashboard, 'imported')
  expect({ nodes, edges }).toEqual({ nodes: version.nodes, edges: version.edges })
})

test('a struct, for_each, a picked field, if and merge are all built without a file', async () => {
  await dashboard.server.api.post('/workflows', { body: { slug: 'cases' } })
  const page = await openEditor(dashboard, 'cases')
  const add = async (name, key) => {
    await button(panel(page, 'Palette'), name).last().click()
    await card(page, key).waitFor()
  }
  const connect = async (port, source) => {
    await button(page, `Connect ${port}`).click()
    await page.getByRole('dialog').getByText(source, { exact: true }).click()
  }
  await page.getByRole('switch').click()
  await button(page, 'Custom…').click()
  await page.getByLabel('Label').fill('Load cases')
  await page.getByLabel('Type').fill('Forse')
  await page.getByLabel('Description').focus()
  await page.getByText('"Forse" is not a known type.').waitFor()
  await button(page, 'Build a struct').click()
  await button(page, 'Add a field').click()
  for (const [label, text] of Object.entries({
    '1 name': 'F',
    '1 type': 'Force',
    '2 name': 'd',
    '2 type': 'Length',
  })) {
    await page.getByLabel(`Field ${label}`).fill(text)
  }
  await page.getByLabel('A list of these').check()
  await button(page, 'Add the input').click()

  await add('Rate case', 'rate_case')
  await page.getByLabel('For each case').check()
  await connect('case', 'load_cases.value')
  await button(page, 'Constant for limit').click()
  await properties(page).getByLabel('limit', { exact: true }).fill('3 kN')
  await page.getByLabel('Retries').selectOption('2')
  await add('If', 'if')
  await button(page, 'New input for condition').click()
  await connect('value', 'rate_case.verdict.reserve')
  await add('Merge', 'merge')
  await connect('a', 'if.then')
  await connect('b', 'if.else')
  await save(page, 1)

  expect((await newestVersion(dashboard, 'cases')).nodes[1]).toMatchObject({
    for_each: ['case'],
    retries: 2,
    constants: { limit: '3 kN' },
  })
  const inputs = {
    condition: false,
    load_cases: [
      { F: '1 kN', d: 1 },
      { F: 3500, d: 1 },
    ],
  }
  const run = await dashboard.server.api.post('/workflows/cases/runs', {
    query: { wait: 60 },
    body: { inputs },
  })
  expect(run.terminal_outputs).toEqual({ merge: { value: [2000, -500] } })

  await page.goto(`/workflow-runs/${run.id}`)
  await select(page, 'rate_case')
  await panel(page, 'Items').getByText('Item 2').click()
  await panel(page, 'It received').getByText('3.5', { exact: true }).waitFor()
})

test("users' labels and keys stay text", async () => {
  const markup = '<img src=x onerror=alert(1)>'
  const odd = 'a"] b\\ #é'
  const file = {
    workflow: 'markup',
    name: markup,
    description: markup,
    inputs: { constructor: { type: 'Force', label: markup, description: markup, default: 5 } },
    nodes: {
      [odd]: {
        function: 'springs/stretch',
        label: markup,
        with: { force: 'inputs.constructor' },
        constants: { rate: 1 },
      },
    },
  }
  await importYaml(dashboard, JSON.stringify(file, null, 2))
  const page = await openEditor(dashboard, 'markup')
  const showsText = async (place) => {
    await place.getByText(markup).first().waitFor()
    expect(await page.locator('img[src=x]').count()).toBe(0)
  }
  await showsText(card(page, odd))
  await drag(page, output(page, 'constructor.value'), input(page, `${odd}.force`))
  expect(await page.locator('.wire').count()).toBe(1)
  await button(page, 'Run').click()
  await showsText(panel(page, 'Inputs'))
  await showsText(page.getByRole('navigation'))
  await button(page, 'Run').click()
  expect(await resultsOf(page)).toEqual(['5 mm', '5 N'])
  await showsText(panel(page, 'Results'))
})

test('a run shows its log live, and can be cancelled, resumed, tracked and found again', async () => {
  await importYaml(
    dashboard,
    `${stretchYaml('slow')}  gate:\n    function: springs/gate\n    constants: { seconds: 100 }\n`,
  )
  const page = await dashboard.open('/workflows/slow/runs/new', { viewport: { width: 360, height: 740 } })
  const status = (key, word) => page.locator(`.card[data-key=${key}][data-status=${word}]`).waitFor()
  await field(page, 'Force').fill('1 kN')
  await button(page, 'Run').click()
  await status('gate', 'running')
  await panel(page, 'Node').getByRole('combobox').first().selectOption('gate')
  await page.getByRole('log').getByText('at the gate').waitFor()
  expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth)).toBe(0)
  await status('stretch', 'success')
  await button(page, 'Cancel the run').click()
  await status('gate', 'cancelled')
  await button(page, 'Track').click()
  await button(page, 'Stop tracking').waitFor()

  await button(page, 'Resume').click()
  await page.getByText('Resumes an earlier run').waitFor()
  await status('stretch', 'success')
  await button(page, 'Cancel the run').click()
  await status('gate', 'cancelled')
  await page.getByRole('link', { name: 'Run again' }).click()
  expect(await field(page, 'Force').inputValue()).toBe('1 kN')

  await page.goto('/workflow-runs?workflow=slow&status=cancelled')
  await page.getByRole('img', { name: 'Tracked' }).waitFor()
  expect(await page.getByRole('main').getByRole('listitem').count()).toBe(2)
})

test('a workflow is dragged in as a node, and a file goes in by the form and comes out again', async () => {
  await dashboard.deploy(FILE_TOOL)
  await importYaml(
    dashboard,
    'workflow: summing\ninputs:\n  table: { type: "File[csv]" }\nnodes:\n  total:\n    function: file-tool/total\n    with: { table: inputs.table }\n    constants: { factor: 2 }\n',
  )
  await dashboard.server.api.post('/workflows', { body: { slug: 'nesting' } })
  const page = await openEditor(dashboard, 'nesting')
  await page.getByLabel('Search the palette').fill('summing')
  await drag(page, button(page, 'summing'), { x: 800, y: 300 })
  await card(page, 'table').waitFor()
  await save(page, 1)
  await button(page, 'Run').click()
  await field(page, 'Table').setInputFiles({
    name: 'n.csv',
    mimeType: 'text/csv',
    buffer: Buffer.from('1 2 4'),
  })
  await button(page, 'Run').click()
  expect(await resultsOf(page)).toEqual(['14'])
  const href = await panel(page, 'Results').getByRole('link').getAttribute('href')
  expect(await (await page.request.get(href)).text()).toBe('1 2 4')
  await page.getByRole('link', { name: 'Open its run' }).click()
  await page.locator('.card[data-key=total][data-status=success]').waitFor()
})

test('the first load is under 250 KB of script, and holds no React Flow', async () => {
  const page = await dashboard.open('/')
  await panel(page, 'Recent jobs').waitFor()
  const scripts = await page.evaluate(() =>
    performance
      .getEntriesByType('resource')
      .filter(({ name }) => name.endsWith('.js'))
      .map(({ name, encodedBodySize }) => ({ name, encodedBodySize })),
  )
  const size = scripts.reduce((sum, script) => sum + script.encodedBodySize, 0)
  expect(size).toBeGreaterThan(50_000)
  expect(size).toBeLessThan(250_000)
  const texts = await Promise.all(scripts.map(async ({ name }) => (await fetch(name)).text()))
  expect(texts.some((text) => text.includes('react-flow__'))).toBe(false)
})

test('the sidebar nests tools by category, with their titles, icons and a dot that leads to the report', async () => {
  const page = await dashboard.open('/jobs')
  // Real packages with these fields each need an environment of their own, which is slow.
  await page.route('**/api/packages?*', async (route) => {
    const [real] = (await (await route.fetch()).json()).packages
    const tool = (name, more) => ({
      ...real,
      id: name,
      name,
      reference: name,
      functions: [{ ...real.functions[0], name: 'run' }],
      ...more,
    })
    const packages = [
      tool('loan', {
        title: 'Loan <b>plan</b>',
        icon: '🏦',
        category: 'Money/Credit',
        report_overall: 'pass',
      }),
      tool('tax', { icon: 'no-such-icon', category: 'money', report_overall: 'fail' }),
    ]
    await route.fulfill({ json: { packages, total: 2 } })
  })
  await page.reload()
  const money = page.getByRole('navigation').locator('details', { hasText: 'Money' })
  const loan = money.locator('details', { hasText: 'Credit' }).getByRole('link')
  expect(await loan.textContent()).toBe('🏦Loan <b>plan</b>')
  expect(await loan.getAttribute('href')).toBe('/packages/loan/functions/run')
  expect(await money.getByRole('link', { name: 'tax' }).textContent()).toBe('tax')
  expect(await money.getByRole('link', { name: 'Checks failed' }).getAttribute('href')).toBe(
    '/packages/tax?tab=report',
  )
  await page.unrouteAll({ behavior: 'ignoreErrors' })
})
