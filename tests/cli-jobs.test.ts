import { beforeAll, expect, test } from 'bun:test'
import { inBothModes, kit } from './cli.test-support'
import { eventually } from './support/eventually'
import { temporaryFolder } from './support/folders'

inBothModes((cli) => {
  beforeAll(() => cli.json(['deploy', temporaryFolder(kit('kit'))]))

  test('jobs, show and logs tell of an ended job', async () => {
    const { job_id } = await cli.json(['run', 'kit', 'stress', 'force=3 kN', 'area=2 mm²'])
    const failed = await cli.json(['run', 'kit', 'broken'], 1)

    expect((await cli.json(['jobs'])).jobs.map(({ id }) => id)).toEqual([failed.job_id, job_id])
    const { stdout } = await cli.run(['jobs', '--package', 'kit', '--status', 'completed'])
    expect(stdout).toMatch(new RegExp(`^ID .*\n${job_id} +completed +kit@1.0.0 +stress .*\n$`))

    const shown = await cli.run(['show', job_id])
    expect(shown.stdout).toMatch(/force +3 kN\n(.|\n)*stress +1\.5 GPa|1500 MPa/)
    expect(await cli.run(['logs', job_id])).toEqual({ code: 0, stdout: 'dividing\n', stderr: 'careful\n' })
    expect((await cli.json(['logs', job_id, '-f'])).done).toBe(true)
    expect((await cli.run(['cancel', job_id])).stdout).toContain('had already ended (completed)')
  })

  test('another command follows and cancels a running job', async () => {
    const running = cli.start(['run', 'kit', 'wait'])
    await eventually(() => running.seen.stderr.includes('waiting'))
    const [{ id }] = (await cli.json(['jobs', '--function', 'wait'])).jobs
    const following = cli.start(['logs', id, '--follow'])
    await eventually(() => following.seen.stdout.includes('waiting'))

    expect((await cli.json(['cancel', id])).status).toBe('cancelled')
    expect(await following.ended).toMatchObject({ code: 0, stdout: 'waiting\n' })
    expect(await running.ended).toMatchObject({ code: 1, stderr: `waiting\nJob ${id} was cancelled.\n` })
  })
})
