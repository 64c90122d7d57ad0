import { expect, test } from 'bun:test'
import { panel, setUpDashboard, zipOf } from '../support/browser'
import { describeUnless, NO_CONTAINERS, openPodman, says, shellPackage } from '../support/containers'

const podman = await openPodman()

describeUnless(NO_CONTAINERS, 'the deploy page', () => {
  const dashboard = setUpDashboard({ env: podman.env })

  test('shows the log while the image is still building', async () => {
    // The build waits for this answer, which is given once the page shows the line before.
    const answer = Promise.withResolvers<Response>()
    await using gate = Bun.serve({
      hostname: '127.0.0.1',
      port: 0,
      idleTimeout: 0,
      fetch: () => answer.promise,
    })
    const steps = `RUN echo "<b>step $((6*7))" && wget -q -O - ${gate.url}`
    const zip = await zipOf(shellPackage('slow', { greet: says('echo hello') }, { steps }))
    const page = await dashboard.open('/deploy')
    const buffer = Buffer.from(await zip.arrayBuffer())
    await page
      .getByLabel('Package zip')
      .setInputFiles({ name: 'slow.zip', mimeType: 'application/zip', buffer })

    const log = panel(page, 'Build').getByRole('log')
    await log.getByText('<b>step 42').waitFor()
    answer.resolve(new Response('went on'))
    await page.getByText('Deployed slow 1.0.0').waitFor()
    expect(await log.textContent()).toContain('went on')
  })
})
