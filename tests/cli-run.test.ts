import { beforeAll, expect, test } from 'bun:test'
import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { inBothModes, kit, UUID } from './cli.test-support'
import { LAUNCHER } from './support/cli'
import { eventually } from './support/eventually'
import { temporaryFolder } from './support/folders'

inBothModes((cli) => {
  beforeAll(() => cli.json(['deploy', temporaryFolder(kit('kit'))]))

  test('runs a folder without deploying it: logs on stderr, readable units on stdout', async () => {
    const cwd = temporaryFolder(kit('only-a-folder'))
    const { code, stdout, stderr } = await cli.run(['run', '.', 'stress', 'force=10 kN', 'area=80 mm²'], {
      cwd,
    })
    expect([code, stdout]).toEqual([0, 'stress  125 MPa\n'])
    expect(stderr).toContain('dividing\n')
    expect(stderr).toMatch(new RegExp(`Job ${UUID.source} completed`))
    expect(await cli.json(['list', 'only-a-folder'])).toEqual({ packages: [], total: 0 })
  })

  test('reads each value by the type of its port', async () => {
    const args = ['grade=8.8', 'bolt.d=12 mm', 'bolt.p=0.0015', 'forces=[1,"2 kN"]', 'count=9007199254740993']
    const { stdout } = await cli.run(['run', 'kit@1.0.0', 'echo', ...args, '--json'])
    const { status, result } = JSON.parse(stdout)
    expect(status).toBe('completed')
    expect(result.given).toMatchObject({ grade: '8.8', bolt: { d: 0.012, p: 0.0015 }, forces: [1, 2000] })
    expect(stdout).toContain('"count": 9007199254740993')
    expect((await cli.json(['run', 'kit', 'echo', 'grade=@a=b'])).result.given).toEqual({ grade: '@a=b' })
  })

  test('takes inputs from YAML in UTF-16 and from standard input, under those on the command line', async () => {
    const yaml = Buffer.from('\ufeffgrade: 10.90\r\nbolt: {d: 1 mm, p: 2 mm}\r\n', 'utf16le')
    const cwd = temporaryFolder({ 'case.yml': yaml })
    const fromFile = await cli.json(['run', 'kit', 'echo', 'bolt.d=3', '--input', 'case.yml'], 0, { cwd })
    expect(fromFile.result.given).toEqual({ grade: '10.90', bolt: { d: 3, p: 0.002 } })
    const piped = await cli.json(['run', 'kit', 'echo', '--input', '-'], 0, { stdin: '{"count": 4}' })
    expect(piped.result.given).toEqual({ count: 4 })
  })

  test('uploads a file under its own name, and saves files without writing through a link', async () => {
    const name = 'Prüfung (2) "梁".txt'
    const cwd = temporaryFolder({ [name]: 'quiet', precious: 'kept', 'out/.keep': '' })
    symlinkSync('../precious', join(cwd, 'out/loud.txt'))
    const { job_id } = await cli.json(['run', 'kit', 'shout', `source=@${name}`, '--out', 'out'], 0, { cwd })
    const read = (path: string) => readFileSync(join(cwd, path), 'utf8')
    expect(['out/loud.txt', 'out/notes/size.txt', 'precious'].map(read)).toEqual(['QUIET', '5', 'kept'])

    const job = await cli.json(['show', job_id, '--out', 'later'], 0, { cwd })
    expect(job.input_files.source.filename).toBe(name)
    expect(read('later/loud.txt')).toBe('QUIET')
  })

  test('finds a file port beside the input file', async () => {
    const cwd = temporaryFolder({
      'cases/a.json': '{"source": "a.txt"}',
      'cases/a.txt': 'near',
      'a.txt': 'far',
    })
    const { result } = await cli.json(['run', 'kit', 'shout', '--input', 'cases/a.json'], 0, { cwd })
    expect(atob(result._output_files.loud)).toBe('NEAR')
  })

  test('a wrong unit exits 2 and names the port, together with the other problems', async () => {
    const { code, stdout, stderr } = await cli.run(['run', 'kit', 'stress', 'force=12 mm', '--json'])
    expect(code).toBe(2)
    expect(stderr).toContain('force needs a Force, but 12 mm is a Length')
    const { detail } = JSON.parse(stdout)
    expect(detail.problems.map(({ path }) => path).sort()).toEqual(['area', 'force'])
    expect(detail.missing_required_inputs).toEqual(['area'])
  })

  test("a failed job exits 1 with the user's traceback, which cannot drive the terminal", async () => {
    const { code, stdout, stderr } = await cli.run(['run', 'kit', 'broken', '--json'])
    expect(code).toBe(1)
    expect(JSON.parse(stdout)).toMatchObject({ status: 'failed', error_detail: { type: 'ValueError' } })
    expect(stderr).toMatch(/kit\.py", line \d+, in broken/)
    expect(stderr).toContain('the shaft \\x1b[2Jsnapped')
  })

  test('a large result reaches a slow reader whole', async () => {
    const command = ['sh', '-c', 'node "$@" | (sleep 1; cat)', 'sh', LAUNCHER]
    const { result } = await cli.json(['run', 'kit', 'flood'], 0, { command })
    expect(result.numbers).toEqual(Array.from({ length: 200_000 }, (_, index) => index))
  })

  test('SIGINT cancels the job', async () => {
    const { child, seen, ended } = cli.start(['run', 'kit', 'wait', '--json'])
    await eventually(() => seen.stderr.includes('waiting'))
    child.kill('SIGINT')
    const { code, stdout } = await ended
    expect(code).toBe(130)
    expect((await cli.json(['show', JSON.parse(stdout).job_id])).status).toBe('cancelled')
  })

  test('two runs at once on one home each get their own result, from one attempt', async () => {
    const folder = temporaryFolder(kit('twins'))
    const runs = await Promise.all(
      [6, 8].map((force) => cli.json(['run', folder, 'stress', `force=${force}`, 'area=2'])),
    )
    expect(runs.map(({ result }) => result.stress)).toEqual([3, 4])
    for (const { job_id } of runs) expect((await cli.json(['show', job_id])).attempts).toBe(1)
  })
})
