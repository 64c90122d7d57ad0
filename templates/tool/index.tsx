import { define, stylesToCSS } from '@because/forge'
import { Hype } from '@because/hype'
import { baseStyles, ToolScript, theme } from '@because/toes/tools'
import { raw } from 'hono/html'

const app = new Hype({ ok: true })

const Page = define('Page', { base: 'main', padding: theme('spacing-lg') })
const Hint = define('Hint', { base: 'p', margin: 0, color: theme('colors-textMuted') })

async function describe(name: string | undefined): Promise<string> {
  if (!name) return "Open this tool from an app's page in the dashboard."
  const reply = await fetch(`${process.env.TOES_URL}/api/apps/${encodeURIComponent(name)}`)
  const { state, error } = await reply.json()
  return reply.ok ? `${name} is ${state}.` : error
}

app.get('/styles.css', (c) => c.body(baseStyles + stylesToCSS(), 200, { 'Content-Type': 'text/css' }))

app.get('/', async (c) =>
  c.html(
    <>
      {raw('<!DOCTYPE html>')}
      <html lang="en">
        <head>
          <meta charset="utf-8" />
          <meta name="viewport" content="width=device-width, initial-scale=1" />
          <title>my-package</title>
          <link rel="stylesheet" href="/styles.css" />
        </head>
        <body>
          <ToolScript />
          <Page>
            <h2>my-package</h2>
            <Hint>{await describe(c.req.query('app'))}</Hint>
          </Page>
        </body>
      </html>
    </>,
  ),
)

export default app.defaults
